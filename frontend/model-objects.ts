import type { IRFunction } from './ir/functions.ts';
import type { Primitive } from './ir/instructions.ts';

export type AnyType = 'boolean' | 'number' | 'index' | 'bigint' | 'string';

export type ModelAtom =
  | { readonly kind: 'constant'; readonly value: Primitive }
  | { readonly kind: 'any'; readonly type: AnyType }
  | { readonly kind: 'builtin'; readonly name: string };

export interface ModelProperty {
  value?: ModelAtom[];
  get?: string;
  set?: string;
  writable: boolean;
  enumerable: boolean;
  configurable: boolean;
  optional?: boolean;
  volatile?: boolean;
}

/** What one declaration says about one built-in. What it leaves out is undefined. */
export interface ModelObject {
  readonly name: string;
  readonly shape: 'object' | 'array' | 'function' | 'symbol' | 'extension';
  readonly properties: Map<string, ModelProperty>;
  code?: IRFunction;
  class?: string;
  prototype?: ModelAtom[];
  singleton?: boolean;
  extensible?: boolean;
  numeric?: ModelAtom[];
  other?: ModelAtom[];
  slots?: Map<string, ModelAtom[]>;
}

export interface ModelDeclaration {
  readonly kind: 'function' | 'builtin' | 'global' | 'extend' | 'symbol';
  readonly name: string;
  /** `file:line:column`, for messages. */
  place(): string;
  /** Parses the declaration. The declared object comes first, and then those written inside it. */
  read(): ModelObject[];
}
