import type { Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Labels } from './domains/labels.ts';

/**
 * - `hole`: an array-like object has no element at the index.
 * - `overwrite`: the write replaces a property that the object already has under a known name.
 * - `builtinAccessor`: the access runs a getter or setter of a built-in.
 * - `unknownName`: the access finds, or makes, a property whose name is not known.
 */
export type Doubt = 'hole' | 'overwrite' | 'builtinAccessor' | 'unknownName';

/** Narrows what the interpreter finds. Each method returns the labels that stay, or its argument if all do. */
export interface Restriction {
  /** `name` is the property that they were read from, if that is known. */
  callees(site: Site, callees: Labels, name: string | undefined): Labels;
  /** What a read of a data property gives. `name` is undefined if it is not known. */
  property(site: Site, name: string | undefined, objects: Labels): Labels;
  /** The result of any step in a region, after widening. */
  result(site: Site, objects: Labels): Labels;
  /** Whether a shared location that holds these objects may take further ones, other than functions. */
  admits(site: Site, known: Labels): boolean;
  variable(site: Site, variable: Variable, objects: Labels): Labels;
  /** Whether to follow a case that arises only because a computed key is not known. */
  allows(site: Site, doubt: Doubt): boolean;
  /** Hears that exact code has stored these objects under a computed name. */
  learn(name: string, objects: Labels): void;
  /** When nothing stays: end the path, or go on with an opaque value. */
  readonly onEmpty: 'stop' | 'skip';
}
