import type { SourceMap } from '../source-map.ts';
import type { IRFunction } from './functions.ts';

/** 1-based. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface SourceFile {
  /** Absolute, or a made-up name for a model or evaluated text. */
  readonly path: string;
  /** Relative to the program's root, with forward slashes. Keys and results use it. */
  readonly name: string;
  readonly text: string;
  readonly kind: 'user' | 'model' | 'evaluated';
  /** Every source function in the file, lowered or not, top levels first. A page has one per inline script. */
  readonly functions: readonly IRFunction[];
  /** Of evaluated text: the site that evaluates it. */
  readonly evaluatedAt?: Site;
  position(offset: number): Position;
  /** What a reader would call one of `functions`, such as `Router#handle`. Worked out on first use. */
  nameOf(fn: IRFunction): string | undefined;
  /** The map that the file names, read on first use. */
  readonly sourceMap: SourceMap | undefined;
  /** Why the map that it names cannot be used. */
  readonly sourceMapProblem: string | undefined;
}

/** A range of source text. There is one object per file, range and owner, so sites compare by identity. */
export interface Site {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  /** The source function whose code this is; undefined in glue. For a function's own site, the enclosing one. */
  readonly owner: IRFunction | undefined;
  /** `name:start:end`. Stable between runs. */
  readonly key: string;
}
