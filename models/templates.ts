import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Primitive } from '../frontend/ir/instructions.ts';

/** `index` is a non-negative integer. */
export type PrimitiveType = 'boolean' | 'number' | 'index' | 'bigint' | 'string';

export type Atom =
  | { readonly kind: 'constant'; readonly value: Primitive }
  | { readonly kind: 'any'; readonly type: PrimitiveType }
  | { readonly kind: 'builtin'; readonly name: string };

/** Any one of the atoms. */
export type ValueTemplate = readonly Atom[];

export interface PropertyTemplate {
  /**
   * A data property has `value`; an accessor has `get` or `set`, which name built-in functions. A data property with
   * `set` is watched: a write may also call that function.
   */
  readonly value?: ValueTemplate;
  readonly get?: string;
  readonly set?: string;
  readonly writable: boolean;
  readonly enumerable: boolean;
  readonly configurable: boolean;
  /** May be absent: not every object that the template stands for has it. */
  readonly optional?: boolean;
  /** The host decides the value: a write, also through an inheriting object, succeeds and changes nothing. */
  readonly volatile?: boolean;
}

/**
 * A built-in object or symbol as it is before the program runs. Analyses create it on first use.
 * A property key that starts with `@@` is the well-known symbol of that name: `@@iterator` is `Symbol.iterator`.
 */
export interface ObjectTemplate {
  readonly name: string;
  /** What `$classOf` gives: `Object`, `Function`, `Array`, `Error`, `Symbol` (for a symbol itself) and so on. */
  readonly class: string;
  readonly prototype: ValueTemplate;
  /** False if it stands for many objects, such as all the elements of a page. */
  readonly singleton: boolean;
  /** False if it takes no new properties. */
  readonly extensible?: boolean;
  /** What a call runs. `call` and `apply` are the two methods of Function.prototype, which analyses see through. */
  readonly code?: IRFunction | 'call' | 'apply';
  /** Own keys, in order. */
  keys(): readonly string[];
  property(key: string): PropertyTemplate | undefined;
  /** What an unlisted numeric key, and any other unlisted string key, may hold. Such properties may be absent. */
  readonly numeric?: ValueTemplate;
  readonly other?: ValueTemplate;
  /** Internal slots, as `$slot` reads them. The function in the slot `watcher` watches the keys that `other` is for. */
  readonly slots?: Readonly<Record<string, ValueTemplate>>;
}

/** All that a program can reach but does not contain, under one host. The global object is named `globalThis`. */
export interface Realm {
  template(name: string): ObjectTemplate | undefined;
}
