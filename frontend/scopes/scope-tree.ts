import type * as ESTree from 'estree';
import { LIMITS, NestingError } from '../limits.ts';
import {
  HIDDEN,
  LexicalScope,
  type Binding,
  type FunctionHeader,
  type FunctionInfo,
  type ScopeKind,
} from './lexical-scope.ts';

/**
 * - `required`: the callee of `require('literal')`.
 * - `writeKey`, `readKey`, `counter`, `mutate`: remarks on a mention that is also recorded as a read or a write.
 */
export type Use = 'read' | 'write' | 'required' | 'writeKey' | 'readKey' | 'counter' | 'mutate';

export interface Mention {
  readonly name: string;
  readonly use: Use;
  readonly scope: LexicalScope;
  readonly time: number;
  readonly node: ESTree.Node | undefined;
}

/** The result of analyzing one script, module, evaluated text or model function. */
export interface ScopeAnalysis {
  /** The outermost comes first. */
  readonly functions: readonly FunctionInfo[];
  readonly functionOf: ReadonlyMap<ESTree.BaseNode, FunctionInfo>;
  readonly scopeOf: ReadonlyMap<ESTree.BaseNode, LexicalScope>;
  /** The parts of each class, by its body. */
  readonly classes: ReadonlyMap<ESTree.ClassBody, ClassParts>;
  /** The mentions that may fall into a temporal dead zone. */
  readonly needsCheck: ReadonlySet<ESTree.Node>;
  /** The functions declared in blocks that also assign a `var` (Annex B.3.3). */
  readonly alsoVar: ReadonlySet<ESTree.BaseNode>;
  /** Whether a name may stand for a property, through `with` or `eval`. */
  readonly hasDynamicObjects: boolean;
}

export interface ClassParts {
  readonly constructorFunction: FunctionInfo;
  readonly fields: FunctionInfo | undefined;
  readonly statics: FunctionInfo | undefined;
}

/** The scopes and mentions found so far by a walk in the order of evaluation. */
export class ScopeTree implements ScopeAnalysis {
  readonly functions: FunctionInfo[] = [];
  readonly functionOf = new Map<ESTree.BaseNode, FunctionInfo>();
  readonly scopeOf = new Map<ESTree.BaseNode, LexicalScope>();
  readonly classes = new Map<ESTree.ClassBody, ClassParts>();
  readonly needsCheck = new Set<ESTree.Node>();
  readonly alsoVar = new Set<ESTree.BaseNode>();
  hasDynamicObjects: boolean;

  readonly mentions: Mention[] = [];
  readonly directEvals: { scope: LexicalScope; time: number }[] = [];
  readonly blockFunctions: { node: ESTree.BaseNode; name: string; scope: LexicalScope }[] = [];
  /** Each place where `arguments` is stored, with the variable that receives it, if any. */
  readonly argumentsAliases: { scope: LexicalScope; name: string | undefined }[] = [];
  #scope: LexicalScope | undefined;
  #scopeCount = 0;
  #scopeDepth = 0;
  #expressionDepth = 0;
  #time = 0;

  constructor(
    readonly fileName: string,
    /** Tells apart the scopes of the scripts or model functions in one file. */
    private readonly offset: number,
    readonly isModel: boolean,
    outer?: LexicalScope,
  ) {
    this.#scope = outer;
    this.hasDynamicObjects = outer !== undefined;
  }

  get scope(): LexicalScope {
    if (!this.#scope) throw new Error('no scope is open');
    return this.#scope;
  }

  tick(): number {
    return ++this.#time;
  }

  mention(name: string, use: Use, node?: ESTree.Node, scope = this.scope): void {
    this.mentions.push({ name, use, scope, time: this.tick(), node });
  }

  /** Records a remark if `node` is a variable. */
  remark(node: ESTree.Node, use: Use): void {
    if (node.type === 'Identifier') this.mention(node.name, use);
  }

  inScope(kind: ScopeKind, node: ESTree.BaseNode, walk: (scope: LexicalScope) => void): void {
    const outer = this.scope;
    const scope = this.#open(kind, outer.fn, outer.strict || kind === 'class');
    this.scopeOf.set(node, scope);
    walk(scope);
    this.#close(outer);
  }

  inFunction(header: FunctionHeader, strict: boolean, walk: (fn: FunctionInfo) => void): FunctionInfo {
    const outer = this.#scope;
    const isRoot = this.functions.length === 0;
    const fn = {
      ...header,
      role: this.isModel ? 'glue' : header.role,
      ordinal: this.functions.length,
      parent: outer?.fn,
      partOf: isRoot ? undefined : outer?.fn,
      // Evaluated text may run at any time, so it counts as earlier than every declaration around it.
      createdAt: isRoot ? 0 : this.tick(),
      parameters: [] as readonly ESTree.Pattern[],
      argumentsBinding: undefined,
      aliasesBothWays: false,
      awaits: false,
    } as FunctionInfo;
    const isStrict = strict || this.isModel || (outer?.strict ?? false);
    const isOpen = header.kind === 'script' || (header.kind === 'eval' && !isStrict);
    fn.scope = fn.bodyScope = this.#open(isOpen ? 'open' : 'function', fn, isStrict);
    if (isOpen) fn.scope.leaked = new Map();
    this.functions.push(fn);
    walk(fn);
    this.#close(outer);
    return fn;
  }

  declareVar(name: string, scope = this.scope.varScope): void {
    if (scope.leaked) scope.leaked.set(name, 'var');
    else scope.declare(name, 'var');
  }

  /** A script's own lexical declarations are globals, and have no binding. */
  declareLexical(name: string, kind: 'let' | 'const'): Binding | undefined {
    const { scope } = this;
    if (scope.leaked && scope.fn.kind === 'script') return void scope.leaked.set(name, kind);
    const binding = scope.declare(name, kind);
    binding.safeFrom = Infinity;
    return binding;
  }

  /** Declares a hidden binding through which a class or literal hands something to its functions. */
  declareCaptured(name: string): void {
    this.scope.declare(name, 'hidden').captured = true;
  }

  declareDynamicObject(scope: LexicalScope): void {
    this.hasDynamicObjects = true;
    scope.dynamicObject = scope.declare(HIDDEN.object, 'hidden');
  }

  enterExpression(): void {
    if (++this.#expressionDepth > LIMITS.expressionDepth) throw new NestingError(this.fileName);
  }

  leaveExpression(): void {
    this.#expressionDepth--;
  }

  #close(outer: LexicalScope | undefined): void {
    this.#scope = outer;
    this.#scopeDepth--;
  }

  #open(kind: ScopeKind, fn: FunctionInfo, strict: boolean): LexicalScope {
    if (this.#scopeDepth++ > LIMITS.scopeDepth) throw new NestingError(this.fileName);
    const key = `${this.fileName}:${this.offset}.${this.#scopeCount++}`;
    return (this.#scope = new LexicalScope(kind, this.#scope, fn, strict, key, this.tick()));
  }
}
