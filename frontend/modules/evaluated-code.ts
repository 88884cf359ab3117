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

/** What the keys of the sites in an evaluated text start with, in place of a file's name. */
export function evaluatedName(siteKey: string, text: string, isDirect: boolean): string {
  const digest = createHash('sha256').update(text).digest('hex').slice(0, 8);
  return `${siteKey}(${isDirect ? 'eval' : 'global eval'} ${digest})`;
}

/** Compiles the text that a program hands to `eval` and its kin, once for each text and place. */
export class EvaluatedCode {
  readonly #places = new Map<Instruction, EvalPlace>();
  readonly #compiled = new Map<LexicalScope | Site, Map<string, IRFunction | undefined>>();
  readonly #importerPaths = new Map<SourceFile, string>();

  constructor(private readonly linkerFor: (importerPath: string) => Linker) {}

  noteEval(instruction: Instruction, scope: LexicalScope, unit: Unit): void {
    this.#places.set(instruction, { scope, unit });
  }

  compile(text: string, at: InstructionOf<'eval'> | Site): IRFunction | undefined {
    const [site, place] = 'op' in at ? [at.site, this.#places.get(at)] : [at, undefined];
    let known = this.#compiled.get(place?.scope ?? site);
    if (!known) this.#compiled.set(place?.scope ?? site, (known = new Map<string, IRFunction | undefined>()));
    const question = `${site.key}\0${text}`;
    if (!known.has(question)) known.set(question, this.#compileAnew(text, site, place));
    return known.get(question);
  }

  #compileAnew(text: string, site: Site, place: EvalPlace | undefined): IRFunction | undefined {
    const name = evaluatedName(site.key, text, place !== undefined);
    const file = new TextFile(name, name, text, 'evaluated');
    const importerPath = this.#importerPaths.get(site.file) ?? site.file.path;
    this.#importerPaths.set(file, importerPath);
    try {
      const options = { path: 'evaluated', goal: 'script', evalCode: place !== undefined } as const;
      // The parser has to be told that the text inherits strictness.
      if (place?.scope.strict) parseSource(`'use strict';${text.replace(/^#!/, '//')}`, options);
      const top = { kind: 'eval', fileName: name, range: file.range, outer: place?.scope } as const;
      const analysis = analyzeTopLevel(parseSource(text, options).ast, top);
      const linker = this.linkerFor(importerPath);
      const unit = new Unit(file, analysis, { linker, imports: place?.unit.options.imports, outerOwner: site.owner });
      return unit.ir(unit.root);
    } catch (error) {
      if (error instanceof SourceSyntaxError || error instanceof EarlyError) return undefined;
      throw error;
    }
  }
}
