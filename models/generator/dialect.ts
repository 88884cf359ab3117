import type { ts } from 'ts-morph';
import type { Shape } from '../host/surface-format.ts';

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
  /** Whether objects are converted where a string or number is declared. Otherwise they are refused. */
  readonly convertsArguments: boolean;
}
