import type { Range } from '../source-file.ts';

// What one recorded run did, as plain data. Ranges are offsets into a script's text, as those of sites are.

export interface TracedFunction extends Range {
  readonly topLevel?: true;
  /** It was also entered without a call site: by the event loop, as an accessor, or by code that is not recorded. */
  readonly unattributed?: true;
  /** Only for a function that has `arguments` or a rest parameter. */
  readonly argumentCounts?: number[];
}

/** The position of a script in the trace, and of a function in that script. */
export type FunctionReference = readonly [script: number, fn: number];

export interface TracedCall extends Range {
  /** The method or variable that is called, if the syntax names one. */
  readonly name?: string;
  /** As written. Null if an argument is spread. */
  readonly argumentCount: number | null;
  /** Called directly, or by a built-in before that returned. */
  readonly callees: FunctionReference[];
}

export interface TracedAllocation extends Range {
  /** For `new`, the name of the constructor as written. */
  readonly type: string;
}

/** A computed property access. Numbers and symbols are not listed. */
export interface TracedKeys extends Range {
  /** Null if there were too many, or if a key was an object. */
  readonly names: string[] | null;
}

/** A call that made code from text. */
export interface TracedGeneration extends Range {
  readonly scripts: number[];
  /** False if it also made texts that were not recorded. */
  readonly complete: boolean;
}

/** A `require` or `import()` whose specifier is computed. */
export interface TracedLoad extends Range {
  readonly specifiers: string[];
  /** The specifiers that were absolute paths, relative to the trace's root. */
  readonly files: string[];
}

/** What ran of a script. A call or an allocation counts as run once the branch that holds it has been entered. */
export interface Behaviour {
  readonly functions: TracedFunction[];
  readonly calls: TracedCall[];
  readonly allocations: TracedAllocation[];
  readonly keys: TracedKeys[];
  readonly generations: TracedGeneration[];
  readonly loads: TracedLoad[];
  /** The branches that did not run, within functions that did. In order, and none within another. */
  readonly skipped: Range[];
  /** Code of which nothing is known, since it ran as it is. */
  readonly unrecorded: Range[];
}

export interface TracedFile extends Behaviour {
  /** Relative to the trace's root, with forward slashes. */
  readonly file: string;
  /** The SHA-256 of its bytes. */
  readonly hash: string;
  /** A classic script that the program added to its page. */
  readonly added?: true;
}

export interface GeneratedScript extends Behaviour {
  readonly text: string;
}

export type TracedScript = TracedFile | GeneratedScript;

export const TRACE_FORMAT = 'contour-trace';

export interface Trace {
  readonly format: typeof TRACE_FORMAT;
  readonly formatVersion: 1;
  /** The folder of the entry, or that in which the command ran. */
  readonly root: string;
  /** Null for a command. */
  readonly entry: string | null;
  readonly scripts: TracedScript[];
  /** The SHA-256 of the keys above, as JSON. */
  readonly checksum: string;
}

export const isTracedFile = (script: TracedScript): script is TracedFile => 'file' in script;

/** Tells the ranges of one script apart. */
export const rangeKey = ({ start, end }: Range): string => `${start}:${end}`;

export const encloses = (outer: Range, inner: Range): boolean => outer.start <= inner.start && inner.end <= outer.end;
