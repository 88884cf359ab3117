/**
 * One atom of a value: the name of a primitive type (`string`, `index`, `undefined`...), `=` and the JSON of a
 * constant, or `&` and the name of a built-in.
 */
export type Shape = string;

export const builtinShape = (name: string): Shape => `&${name}`;
export const constantShape = (value: string | number | boolean | null): Shape => `=${JSON.stringify(value)}`;

/** A property's attributes are written as the letters of those that it has. */
export const FLAG = {
  writable: 'w',
  enumerable: 'e',
  configurable: 'c',
  optional: 'o',
  volatile: 'v',
  accessor: 'a',
  watched: 'W',
};

/**
 * An accessor has the names of its getter and, if there is one, its setter in place of shapes. A watched property has
 * the name of its watcher after them.
 */
export type SurfaceProperty = [key: string, flags: string, ...value: Shape[]];

export interface SurfaceObject {
  /** Left out for that of plain objects or functions. */
  prototype?: Shape[];
  class?: string;
  /** It stands for many objects. */
  many?: boolean;
  /** A function expression in the language of model files. */
  code?: string;
  constructs?: boolean;
  properties?: SurfaceProperty[];
  numeric?: Shape[];
  other?: Shape[];
  slots?: Record<string, Shape[]>;
}

export type SurfaceName = 'browser' | 'extension' | 'node';

/** The entry that lists the host's globals. */
export const GLOBALS = 'globals';

export type SurfaceObjects = ReadonlyMap<string, SurfaceObject>;

/** A line for each object, sorted by name, so that a run can find and parse only those that it meets. */
export const surfaceText = (objects: SurfaceObjects): string =>
  [...objects.keys()]
    .sort()
    .map((name) => `${name}\t${JSON.stringify(objects.get(name))}\n`)
    .join('');

export const surfaceSegments = (name: SurfaceName): string[] => ['models', 'generated', `${name}.tsv`];
