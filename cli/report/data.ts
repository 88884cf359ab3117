// What the page of a result is given. It is compiled for Node and for the browser, and so imports nothing.

/** Lines and columns count from 1, and the end is exclusive. */
export type Span = readonly [file: number, line: number, column: number, endLine: number, endColumn: number];

/** The place as written, then the compiled one if a source map led there. Empty for evaluated text. */
export type Spans = readonly Span[];

export interface PageFile {
  readonly name: string;
  /** Empty for the program's own files. */
  readonly package: string;
  /** Why the page lacks its text. */
  readonly missing?: string;
}

export interface PageFunction {
  readonly name: string;
  readonly at: Spans;
  readonly reachable: boolean;
  readonly topLevel: boolean;
  readonly entry: boolean;
  /** The last site on a shortest path to it. */
  readonly via?: number;
}

/** A place that makes functions run: a written call, or a getter's access, an import or the like. */
export interface PageSite {
  readonly at: Spans;
  readonly from: number | null;
  /** A position in `targets`. */
  readonly to: number;
  readonly isCall: boolean;
  readonly builtin: boolean;
  /** A position in `functionSets`: the callees that the contour took away. */
  readonly removed?: number;
}

export interface Target {
  readonly to: number;
  readonly kind: string;
}

/** A cut, or another finding that has a place. */
export interface PageNote {
  readonly at: Spans;
  readonly reason: string;
  readonly text: string;
}

export interface PageData {
  readonly sound: boolean;
  readonly files: readonly PageFile[];
  readonly functions: readonly PageFunction[];
  readonly sites: readonly PageSite[];
  /** Sites with the same targets share a list, which keeps the page of a flooded result small. */
  readonly targets: readonly (readonly Target[])[];
  readonly functionSets: readonly (readonly number[])[];
  readonly unreached: readonly Spans[];
  readonly cuts: readonly PageNote[];
  /** The edges of recorded runs that the result lacks. */
  readonly missed: readonly PageNote[];
}
