import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

// The names by which a contour bounds values.

/** The closures of a source function. */
export const functionOrigin = (fn: IRFunction): string => fn.key;

/** The objects that the `object` or `array` instruction at this site makes, outside glue. */
export const literalOrigin = (site: Site): string => `literal ${site.key}`;

/** The objects that `new` makes for a source function whose construction is `base`. */
export const instanceOrigin = (fn: IRFunction): string => `new ${fn.key}`;

export const isFunctionOrigin = (origin: string): boolean =>
  !origin.startsWith('literal ') && !origin.startsWith('new ');
