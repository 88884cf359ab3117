import type { Annotation } from '../../baseline/monitors/dependences/graph.ts';
import type { Assurance } from '../assurance.ts';

export const DIRECTIONS = ['backward', 'forward', 'both'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** The code that starts on one line, in all its contexts. */
export interface SliceLine {
  readonly file: string;
  readonly line: number;
  /** The further lines over which that code goes on. */
  readonly continuedOn: number[];
  /** Whether the criterion depends on it. */
  readonly backward: boolean;
  /** Whether it depends on the criterion. */
  readonly forward: boolean;
}

/** The line `to` depends on the line `from`. Both are positions in `lines`. */
export interface Dependence {
  readonly from: number;
  readonly to: number;
  readonly annotation: Annotation;
}

export interface SliceFacts {
  /** The criterion. Null if the whole graph was asked for. */
  readonly at: { readonly file: string; readonly line: number } | null;
  /** In the order of their files and lines. */
  readonly lines: SliceLine[];
  readonly edges: Dependence[];
  /** The files that the lines are in. */
  readonly files: { readonly name: string; readonly text: string }[];
}

export interface Slice extends Assurance, SliceFacts {
  readonly direction: Direction;
}
