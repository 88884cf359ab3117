import type * as ESTree from 'estree';
import type { Replacements } from '../bundling/replacements.ts';
import type { Code, IRFunction, Scope } from '../ir/functions.ts';
import type { Instruction, Register } from '../ir/instructions.ts';
import type { Site } from '../ir/sites.ts';
import { functionNames } from '../naming/function-names.ts';
import type { ProgramOptions } from '../program.ts';
import type { Binding, FunctionInfo, LexicalScope } from '../scopes/lexical-scope.ts';
import type { ScopeAnalysis } from '../scopes/scope-tree.ts';
import { isEs5, rangeOf } from '../scopes/syntax-facts.ts';
import type { TextFile } from '../source-file.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import { lowerFunction } from './functions.ts';

/** What lowered code needs from the program around it. */
export interface Linker {
  /** The path against which specifiers are resolved. */
  readonly importerPath: string;
  readonly notes?: ProgramOptions['notes'];
  readonly replacements: Replacements;
  /** Whether the file's modules go through a bundler. */
  isBundled(): boolean;
  readonly isForBrowser: boolean;
  /** Whether a bundled ES module can use `require`. */
  mayRequire(): boolean;
  /** Where the program is probably started. */
  workingFolder(): string;
  /** The paths that a specifier may stand for, whether they exist or not. */
  placesOf(specifier: string): string[];
  /** A loader of any module whose specifier consists of these parts, with unknown text between them. */
  guessed(parts: readonly string[], mode: 'require' | 'import', from?: string): IRFunction | undefined;
  /** Gives the namespace of a module that the file imports, and never a promise. */
  namespaceOf(specifier: string): IRFunction;
  loader(specifier: string, mode: 'require' | 'import'): IRFunction;
  /** Undefined if the specifier names no file. */
  resolvePath(specifier: string): string | undefined;
  /** Remembers what a direct `eval` can see. */
  noteEval(instruction: Instruction, scope: LexicalScope, unit: Unit): void;
}

/** What the code of an ES module needs to know about the modules that it imports. */
export interface ImportLinks {
  /** Whether its top level has to wait, for itself or for a module that it imports. */
  isAsync(): boolean;
  /** Creates the module's functions and runs the modules that it imports. */
  emitPrologue(cx: Context): void;
  /** Undefined if the importer keeps the value in its own variable. */
  readImport(cx: Context, binding: Binding, at: Place): Register | undefined;
  /** `binding.name` for a namespace import. Undefined if it takes a property read. */
  readNamespaceMember(cx: Context, binding: Binding, name: string, at: Place): Register | undefined;
  /** The receiver of a call to such a member. */
  readNamespaceReceiver(cx: Context, binding: Binding, at: Place): Register;
  readMeta(cx: Context, at: Place): Register;
}

export interface UnitOptions {
  /** Models have none. */
  readonly linker?: Linker;
  readonly imports?: ImportLinks;
  /** Whether a script returns the value of its last statement, as evaluated text does. */
  readonly completes?: boolean;
  /** For evaluated text, the source function that it is a part of. */
  readonly outerOwner?: IRFunction;
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}

/** A strict function that the front end makes up. */
export function helperFunction(
  identity: Pick<IRFunction, 'key' | 'name' | 'site' | 'role'>,
  lower: () => Code,
): IRFunction {
  const traits = { isTopLevel: false, strict: true, callable: true, hasPrototype: false };
  return { ...identity, ...traits, length: 0, flavor: 'plain', construction: 'none', code: once(lower) };
}

export function flavorOf(node: FunctionInfo['node']): IRFunction['flavor'] {
  if (node.type === 'Program' || node.type === 'ClassBody') return 'plain';
  if (node.generator) return node.async ? 'asyncGenerator' : 'generator';
  return node.async ? 'async' : 'plain';
}

export function lengthOf(parameters: readonly ESTree.Pattern[]): number {
  const optional = parameters.findIndex(({ type }) => type === 'AssignmentPattern' || type === 'RestElement');
  return optional < 0 ? parameters.length : optional;
}

/** One analyzed script, module, evaluated text or model function, whose functions are lowered on first use. */
export class Unit {
  readonly #functions = new Map<FunctionInfo, IRFunction>();
  readonly #templateScopes = new Map<Site, Scope>();

  constructor(
    readonly file: TextFile,
    readonly analysis: ScopeAnalysis,
    readonly options: UnitOptions = {},
  ) {
    if (this.isModel) return;
    file.addFunctions(() => analysis.functions.filter(({ role }) => role === 'source').map((fn) => this.ir(fn)));
    file.addNames(() => this.#names());
  }

  get isModel(): boolean {
    return this.file.kind === 'model';
  }

  get root(): FunctionInfo {
    return this.analysis.functions[0];
  }

  ir(info: FunctionInfo): IRFunction {
    let fn = this.#functions.get(info);
    if (!fn) this.#functions.set(info, (fn = this.#describe(info)));
    return fn;
  }

  /** The source function that owns the sites in the code of `info`. */
  ownerOf(info: FunctionInfo): IRFunction | undefined {
    if (info.role !== 'part') return info.role === 'source' ? this.ir(info) : undefined;
    return info.partOf ? this.ownerOf(info.partOf) : this.options.outerOwner;
  }

  /** The static scope whose one variable caches the strings of a tagged template. */
  templateScope(site: Site): Scope {
    let scope = this.#templateScopes.get(site);
    if (scope) return scope;
    scope = { variables: [{ name: '%template', key: `${site.key}:%template`, initial: 'undefined' }] };
    this.#templateScopes.set(site, scope);
    return scope;
  }

  #names(): [IRFunction, string | undefined][] {
    const { file, analysis } = this;
    const { sourceMap } = file;
    const names = functionNames(this.root.node, (node) => sourceMap?.nameAt(file.position(rangeOf(node).start)));
    return analysis.functions.filter(({ role }) => role === 'source').map((fn) => [this.ir(fn), names.get(fn.node)]);
  }

  #describe(info: FunctionInfo): IRFunction {
    const { kind, role, name, parent } = info;
    const isRoot = info === this.root;
    const site = this.file.site(info.range, isRoot || !parent ? this.options.outerOwner : this.ownerOf(parent));
    const isTopLevel = isRoot && role === 'source';
    const flavor = flavorOf(info.node);
    const isOrdinary = kind === 'function' && flavor === 'plain';
    const makesOwnObject = info.derived === true || (isOrdinary && this.isModel);
    // Top levels and made-up functions can share their range with a written function.
    const suffix = isTopLevel ? ':top' : role === 'source' || this.isModel ? '' : `:${kind}${info.ordinal}`;
    let code: Code | undefined;
    return {
      key: site.key + suffix,
      name,
      length: lengthOf(info.parameters),
      site,
      role,
      isTopLevel,
      strict: info.scope.strict,
      flavor,
      callable: kind !== 'constructor' || isEs5(info.node),
      construction: makesOwnObject ? 'self' : isOrdinary || kind === 'constructor' ? 'base' : 'none',
      hasPrototype: (isOrdinary && !this.isModel) || flavor === 'generator' || flavor === 'asyncGenerator',
      code: () => (code ??= lowerFunction(this, info)),
      peek: () => code ?? this.file.withoutKeepingSites(() => lowerFunction(this, info)),
    };
  }
}
