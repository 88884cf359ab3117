import type { EdgeKind } from '../baseline/observations.ts';
import type { Bounds } from './contour.ts';

/** What a more precise analysis saw before it was cut short, as plain data over the keys of sites and functions. */
export interface Hints {
  /** By property name: the source functions that were stored there under a computed key. */
  readonly properties: Bounds;
  /** By site: the source functions that it made run. */
  readonly edges: ReadonlyMap<string, ReadonlyMap<string, EdgeKind>>;
}
