import type { Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Labels } from './domains/labels.ts';

/** Narrows what the interpreter finds. Each method returns the labels that stay, or its argument if all do. */
export interface Restriction {
  callees(site: Site, callees: Labels): Labels;
  /** What a read of a data property gives. `name` is undefined if the key is not one known name. */
  property(site: Site, name: string | undefined, objects: Labels): Labels;
  variable(site: Site, variable: Variable, objects: Labels): Labels;
  /** Whether to follow the case that an array-like object has no element at an index that is not known. */
  allowsHole(site: Site): boolean;
  /** Hears that exact code has stored these objects under a computed name. */
  learn(name: string, objects: Labels): void;
  /** When nothing stays: end the path, or go on with an opaque value. */
  readonly onEmpty: 'stop' | 'skip';
}
