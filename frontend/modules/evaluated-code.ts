import { createHash } from 'node:crypto';
import type { IRFunction } from '../ir/functions.ts';
import type { Instruction, InstructionOf } from '../ir/instructions.ts';
import type { Site, SourceFile } from '../ir/sites.ts';
import { Unit, type Linker } from '../lowering/unit.ts';
import { analyzeTopLevel } from '../scopes/analyze.ts';
import { EarlyError, type LexicalScope } from '../scopes/lexical-scope.ts';
import { TextFile } from '../source-file.ts';
import { SourceSyntaxError, parseSource } from '../syntax/parse.ts';

interface EvalPlace {
  readonly scope: LexicalScope;
  readonly unit: Unit;
}

/** A text that has been compiled. Without `fn`, it does not parse. */
export interface Compiled {
  readonly site: Site;
  readonly isDirect: boolean;
  readonly text: string;
  readonly fn: IRFunction | undefined;
}

/** A stage does not keep what is needed now, such as the scopes in which to compile a new text for a direct `eval`. */
export class SourceNeeded extends Error {}

const questionOf = ({ site, isDirect, text }: Omit<Compiled, 'fn'>): string => `${isDirect} ${site.key}\0${text}`;

const writtenFileOf = ({ file }: Site): SourceFile => (file.evaluatedAt ? writtenFileOf(file.evaluatedAt) : file);

/** What the keys of the sites in an evaluated text start with, in place of a file's name. */
export function evaluatedName(siteKey: string, text: string, isDirect: boolean): string {
  const digest = createHash('sha256').update(text).digest('hex').slice(0, 8);
  return `${siteKey}(${isDirect ? 'eval' : 'global eval'} ${digest})`;
}

/** Compiles the text that a program hands to `eval` and its kin, once for each text and place. */
export class EvaluatedCode {
  readonly compiled: Compiled[] = [];
  readonly #staged = new Map<string, Compiled>();
  readonly #places = new Map<Instruction, EvalPlace>();
  readonly #compiled = new Map<LexicalScope | Site, Map<string, IRFunction | undefined>>();

  constructor(private readonly linkerFor: (importerPath: string) => Linker) {}

  noteEval(instruction: Instruction, scope: LexicalScope, unit: Unit): void {
    this.#places.set(instruction, { scope, unit });
  }

  restore(compiled: Compiled): void {
    const { site, fn } = compiled;
    this.compiled.push(compiled);
    this.#staged.set(questionOf(compiled), compiled);
    if (fn?.site.file instanceof TextFile) fn.site.file.evaluatedAt = site;
  }

  compile(text: string, at: InstructionOf<'eval'> | Site): IRFunction | undefined {
    const [site, place] = 'op' in at ? [at.site, this.#places.get(at)] : [at, undefined];
    const isDirect = 'op' in at;
    const staged = this.#staged.size > 0 ? this.#staged.get(questionOf({ site, isDirect, text })) : undefined;
    if (staged) return staged.fn;
    if (isDirect && !place) throw new SourceNeeded(site.key);
    let known = this.#compiled.get(place?.scope ?? site);
    if (!known) this.#compiled.set(place?.scope ?? site, (known = new Map<string, IRFunction | undefined>()));
    const question = `${site.key}\0${text}`;
    if (!known.has(question)) {
      known.set(question, this.#compileAnew(text, site, place));
      this.compiled.push({ site, isDirect, text, fn: known.get(question) });
    }
    return known.get(question);
  }

  #compileAnew(text: string, site: Site, place: EvalPlace | undefined): IRFunction | undefined {
    const name = evaluatedName(site.key, text, place !== undefined);
    const file = new TextFile(name, name, text, 'evaluated');
    file.evaluatedAt = site;
    try {
      const options = { path: 'evaluated', goal: 'script', evalCode: place !== undefined } as const;
      // The parser has to be told that the text inherits strictness.
      if (place?.scope.strict) parseSource(`'use strict';${text.replace(/^#!/, '//')}`, options);
      const top = { kind: 'eval', fileName: name, range: file.range, outer: place?.scope } as const;
      const analysis = analyzeTopLevel(parseSource(text, options).ast, top);
      const linker = this.linkerFor(writtenFileOf(site).path);
      const unit = new Unit(file, analysis, { linker, imports: place?.unit.options.imports, outerOwner: site.owner });
      return unit.ir(unit.root);
    } catch (error) {
      if (error instanceof SourceSyntaxError || error instanceof EarlyError) return undefined;
      throw error;
    }
  }
}
