import type * as ESTree from 'estree';
import type { IRFunction, Scope, Variable } from '../ir/functions.ts';
import type { Range } from '../source-file.ts';

/** `ownName` is the name of a function expression. `hidden` ones are made by the front end. */
export type BindingKind =
  'var' | 'parameter' | 'function' | 'let' | 'const' | 'catch' | 'ownName' | 'import' | 'hidden';

/** The names of bindings that no identifier can refer to. */
export const HIDDEN = {
  this: 'this',
  newTarget: 'new.target',
  callee: '%callee',
  /** Whether `super()` has been called, where that may happen twice. */
  constructed: '%constructed',
  /** The object of a `with`, or the one that holds the `var`s of a sloppy `eval`. */
  object: '%object',
  home: '%home',
  staticHome: '%staticHome',
  fields: '%fields',
  /** What tells apart the classes that one piece of text makes when it is evaluated again. */
  brand: '%brand',
  arguments: '%arguments',
  defaultExport: '%default',
  fieldKey: (index: number): string => `%key ${index}`,
  privateMember: (kind: string, name: string): string => `%${kind} #${name}`,
  /** Whether a parameter is still aliased with its element of the arguments object. */
  aliased: (index: number): string => `%aliased ${index}`,
} as const;

export class Binding {
  /** Used from another function, and so kept in a scope object. */
  captured = false;
  /** Written other than by its declaration. */
  reassigned = false;
  /** Some use may fall into its temporal dead zone. */
  checked = false;
  /** Mentioned other than as the callee in `require('literal')`. */
  escapes = false;
  /** The uses between these two times, in the order of evaluation, are past the dead zone. */
  safeFrom = 0;
  safeUntil = Infinity;
  writesAsKey = false;
  readsAsKey = false;
  isCounter = false;
  /** The elements of the object that it holds may be changed through it. */
  mutated = false;
  /** For a parameter that is aliased with an element of the arguments object, the index of that element. */
  element: number | undefined;
  #variable: Variable | undefined;

  constructor(
    readonly name: string,
    readonly kind: BindingKind,
    readonly scope: LexicalScope,
  ) {}

  get hasDeadZone(): boolean {
    return this.safeFrom > 0;
  }

  /** Whether it carries a property name from a read to a write, as in `to[key] = from[key]`. */
  get isCorrelatedKey(): boolean {
    return this.writesAsKey && this.readsAsKey && !this.isCounter;
  }

  get variable(): Variable {
    const initial = this.kind === 'var' || this.kind === 'import' ? 'undefined' : 'uninitialized';
    return (this.#variable ??= { name: this.name, key: `${this.scope.key}:${this.name}`, initial });
  }
}

export interface PrivateName {
  readonly slot: string;
  readonly kind: 'field' | 'method' | 'accessor';
  readonly scope: LexicalScope;
}

export type HoistedFunction = ESTree.FunctionDeclaration | ESTree.MaybeNamedFunctionDeclaration;

/**
 * - `function`: parameters and, unless they have expressions, the body.
 * - `body`: the body of such a function, or a static block.
 * - `open`: a script or sloppy evaluated text, whose `var`s belong to someone else.
 */
export type ScopeKind = 'function' | 'body' | 'open' | 'block' | 'switch' | 'with' | 'class';

export class LexicalScope {
  readonly bindings = new Map<string, Binding>();
  readonly functions: HoistedFunction[] = [];
  /** In an open scope, the names that it declares elsewhere. */
  leaked: Map<string, 'var' | 'let' | 'const'> | undefined;
  privateNames: Map<string, PrivateName> | undefined;
  /** Holds an object whose properties act as variables. */
  dynamicObject: Binding | undefined;
  #layout: Scope | undefined;

  constructor(
    readonly kind: ScopeKind,
    readonly parent: LexicalScope | undefined,
    readonly fn: FunctionInfo,
    readonly strict: boolean,
    readonly key: string,
    readonly enteredAt: number,
  ) {}

  declare(name: string, kind: BindingKind): Binding {
    let binding = this.bindings.get(name);
    if (!binding) this.bindings.set(name, (binding = new Binding(name, kind, this)));
    return binding;
  }

  lookup(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.lookup(name);
  }

  /** The objects to ask for `name`, innermost first, before its binding or the global object. */
  objectsBefore(name: string): Binding[] {
    const binding = this.bindings.get(name);
    if (binding && binding.kind !== 'ownName') return [];
    const outer = binding || !this.parent ? [] : this.parent.objectsBefore(name);
    return this.dynamicObject ? [this.dynamicObject, ...outer] : outer;
  }

  lookupPrivate(name: string): PrivateName | undefined {
    return this.privateNames?.get(name) ?? this.parent?.lookupPrivate(name);
  }

  /** Where a `var` written here is declared. */
  get varScope(): LexicalScope {
    const holdsVars = this.kind === 'function' || this.kind === 'body' || this.kind === 'open';
    return holdsVars || !this.parent ? this : this.parent.varScope;
  }

  /** Where a `var` written here ends up, seen through evaluated text. Undefined for the global object. */
  get varHome(): LexicalScope | undefined {
    const { varScope } = this;
    return varScope.kind === 'open' ? varScope.parent?.varHome : varScope;
  }

  /** A module's scope exists once, so it is not part of any chain of scope objects. */
  get isStatic(): boolean {
    return this === this.fn.scope && (this.fn.kind === 'module' || this.fn.kind === 'commonjs');
  }

  /** The captured variables. Valid once the analysis has ended. */
  get layout(): Scope {
    return (this.#layout ??= { variables: this.capturedBindings().map((binding) => binding.variable) });
  }

  get isInChain(): boolean {
    return this.layout.variables.length > 0 && !this.isStatic;
  }

  capturedBindings(): Binding[] {
    return [...this.bindings.values()].filter((binding) => binding.captured);
  }
}

export type TopLevelKind = 'script' | 'module' | 'commonjs' | 'handler' | 'eval';

/** `fields` initializes an instance; `statics` runs the static fields and blocks of a class. */
export type FunctionKind = TopLevelKind | 'function' | 'arrow' | 'method' | 'constructor' | 'fields' | 'statics';

export interface FunctionHeader {
  readonly kind: FunctionKind;
  readonly name: string;
  readonly range: Range;
  readonly role: IRFunction['role'];
  readonly node: ESTree.Function | ESTree.Program | ESTree.ClassBody;
  /** The hidden binding that holds the object in whose prototype `super.x` looks. */
  readonly home?: string;
  /** The constructor of a class with `extends`. */
  readonly derived?: boolean;
}

/** What the scope analysis knows of a function, a top level or a part of a class. */
export interface FunctionInfo extends FunctionHeader {
  readonly ordinal: number;
  readonly parent: FunctionInfo | undefined;
  /** For a part, the function that owns its sites. */
  partOf: FunctionInfo | undefined;
  /** When its closure may first be called, in the order of evaluation of the function around it. */
  createdAt: number;
  scope: LexicalScope;
  bodyScope: LexicalScope;
  parameters: readonly ESTree.Pattern[];
  /** The binding `arguments`, if it starts as the arguments object. */
  argumentsBinding: Binding | undefined;
  /** Whether writes to the arguments object have to reach the parameters. */
  aliasesBothWays: boolean;
  awaits: boolean;
}

/** The function whose `this`, `arguments` and `new.target` the code of `fn` sees. */
export function receiverFunction(fn: FunctionInfo): FunctionInfo {
  return (fn.kind === 'arrow' || fn.kind === 'eval') && fn.parent ? receiverFunction(fn.parent) : fn;
}

/** Whether `this` is a binding in `fn`. Elsewhere it is the global object, or undefined in a module. */
export const bindsThis = ({ kind }: FunctionInfo): boolean =>
  kind !== 'script' && kind !== 'module' && kind !== 'eval' && kind !== 'arrow';

/** A syntax error that shows only in the scope around evaluated text. */
export class EarlyError extends Error {
  override readonly name = 'EarlyError';
}
