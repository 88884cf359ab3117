import type { Bounds, Contour } from './contour.ts';
import { isFunctionOrigin } from './origins.ts';

type Origins = ReadonlySet<string>;

const NOTHING: Origins = new Set();

const union = (a: Origins, b: Origins): Origins => new Set([...a, ...b]);
const intersection = (a: Origins, b: Origins): Origins => new Set([...a].filter((origin) => b.has(origin)));
const functionsOf = (origins: Origins): Origins => new Set([...origins].filter(isFunctionOrigin));

/** Applies `combine` at each place that either lists, and leaves out the places that then allow nothing. */
function pointwise(a: Bounds, b: Bounds, combine: (a: Origins, b: Origins) => Origins): Bounds {
  const places = new Set([...a.keys(), ...b.keys()]);
  const entries = [...places].map(
    (place) => [place, combine(a.get(place) ?? NOTHING, b.get(place) ?? NOTHING)] as const,
  );
  return new Map(entries.filter(([, origins]) => origins.size > 0));
}

/** Allows what either allows. So it is sound if either is, and bounds objects only if both do. */
export function joinContours(a: Contour, b: Contour): Contour {
  const bounds = a.bounds === b.bounds ? a.bounds : 'functions';
  const join = (x: Origins, y: Origins): Origins => (bounds === 'objects' ? union(x, y) : functionsOf(union(x, y)));
  return {
    source: `join(${a.source}, ${b.source})`,
    sound: a.sound || b.sound,
    bounds,
    callees: pointwise(a.callees, b.callees, union),
    properties: pointwise(a.properties, b.properties, join),
    anyProperty: join(a.anyProperty, b.anyProperty),
    variables: pointwise(a.variables, b.variables, join),
  };
}

/** Allows what both allow. So it is sound only if both are, and bounds objects if either does. */
export function intersectContours(a: Contour, b: Contour): Contour {
  const allows = (contour: Contour, origins: Origins, origin: string): boolean =>
    origins.has(origin) || (contour.bounds === 'functions' && !isFunctionOrigin(origin));
  const meet = (x: Origins, y: Origins): Origins =>
    new Set([...x, ...y].filter((origin) => allows(a, x, origin) && allows(b, y, origin)));
  const anyProperty = meet(a.anyProperty, b.anyProperty);
  const meetProperty = (x: Origins, y: Origins): Origins =>
    new Set([...meet(union(x, a.anyProperty), union(y, b.anyProperty))].filter((origin) => !anyProperty.has(origin)));
  return {
    source: `intersect(${a.source}, ${b.source})`,
    sound: a.sound && b.sound,
    bounds: a.bounds === b.bounds ? a.bounds : 'objects',
    callees: pointwise(a.callees, b.callees, intersection),
    properties: pointwise(a.properties, b.properties, meetProperty),
    anyProperty,
    variables: pointwise(a.variables, b.variables, meet),
  };
}
