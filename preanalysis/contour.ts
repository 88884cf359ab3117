import { once } from '../frontend/lowering/unit.ts';

/** A set of allowed things for each place. A place that is not listed allows nothing. */
export type Bounds = ReadonlyMap<string, ReadonlySet<string>>;

/**
 * A bound on what a program does, as plain data over the keys of sites, variables and functions.
 *
 * Values are named by origin: a source function by its key, an object or array literal by `literal <site key>`, and an
 * object that `new` made for a source function by `new <key of that base constructor>`. Everything else (primitives,
 * built-ins, what models allocate) has no origin and is never bounded.
 */
export interface Contour {
  /** The pre-analysis that made it. */
  readonly source: string;
  /** Whether it covers every execution. Meeting with a sound contour drops no behaviour. */
  readonly sound: boolean;
  /** Whether `properties` and `variables` bound functions alone, or every value that has an origin. */
  readonly bounds: 'functions' | 'objects';
  /** By site: the source functions that it may make run, in any way. */
  readonly callees: Bounds;
  /** By property name: the origins that a data property of that name may hold, in any object. */
  readonly properties: Bounds;
  /** The origins that a property of any name may hold as well, because they were stored under a computed key. */
  readonly anyProperty: ReadonlySet<string>;
  /** By captured variable. */
  readonly variables: Bounds;
}

type Table = 'callees' | 'properties' | 'anyProperty' | 'variables';

/** A contour whose tables are made when they are first read. A run that only wants the call graph never reads them. */
export function lazyContour(traits: Omit<Contour, Table>, tables: { [Key in Table]: () => Contour[Key] }): Contour {
  const getters = Object.entries<() => unknown>(tables).map(([key, make]) => [
    key,
    { get: once(make), enumerable: true },
  ]);
  return Object.defineProperties({ ...traits }, Object.fromEntries(getters) as PropertyDescriptorMap) as Contour;
}
