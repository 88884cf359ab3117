import type { ts } from 'ts-morph';
import type { Shape } from '../host/surface-format.ts';
import type { HostClass } from './classes.ts';

/** What the declarations of a host leave unsaid. */
export interface Dialect {
  /** The values of a type for which the general rules would give too many objects, or the wrong ones. */
  standsFor(type: ts.Type): readonly Shape[] | undefined;
  /** The built-in that stands for the objects of a type, if the host defines those itself. */
  objectOf?(type: ts.Type, place: string): string;
  /** The class that an interface of another name or place describes. */
  classNameOf?(symbol: ts.Symbol): string | undefined;
  /** The members that subtypes declare again only to narrow their types. */
  readonly redeclared: ReadonlySet<string>;
  /** The built-ins that a value declared as an instance of the class may be. */
  instancesOf(className: string): readonly string[];
  /** The internal slots of an object that the host makes, and whose type extends a class. */
  slotsOf?(name: string, type: ts.Type): Record<string, Shape[]> | undefined;
  /** The API of a built-in, where `apiOf` would group it wrongly. What an API is given, it may hand out again. */
  apiOf?(name: string): string | undefined;
  /** Statements that use `value`, an argument that is declared as an instance of the class. They may name `STORE`. */
  usesOf?(hostClass: HostClass, value: string): readonly string[];
  /** Statements that a method runs before it returns, beyond those that its declaration implies. */
  effectsOf?(name: string): readonly string[];
  /** What the API may give, beyond JSON-like data, where no type is declared. */
  untypedValues?(api: string): Shape[];
  /** Whether the host may call the methods that a program puts on this built-in. */
  watchesOverrides?(instance: string): boolean;
  /** The host's own subclass of `Uint8Array`, which it may give where that is declared. */
  readonly bytes?: Shape;
}
