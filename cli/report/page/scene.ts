import { abbreviate, printable } from '../../formats/escape.ts';

/** Something drawn in the graph. One with `members` is a frame around them. */
export interface Shape {
  readonly id: string;
  readonly kind: 'package' | 'file' | 'function' | 'more';
  readonly label: string;
  /** Shapes of a lower rank stand further left. */
  readonly rank: number;
  readonly isOwn: boolean;
  /** It is loaded, but none of its functions runs. */
  readonly isIdle?: boolean;
  readonly members?: readonly Shape[];
  readonly fn?: number;
  readonly onClick: () => void;
}

export interface Arrow {
  readonly source: string;
  readonly target: string;
  /** How many edges of the result it stands for. */
  weight: number;
}

export interface Scene {
  readonly shapes: readonly Shape[];
  readonly arrows: readonly Arrow[];
  /** Whether each rank is one column. Otherwise columns are evened out to fill the view. */
  readonly hasColumns?: boolean;
  readonly caption: string;
}

const LABEL_LENGTH = 36;

export const labelOf = (...lines: string[]): string =>
  lines.map((line) => printable(abbreviate(line, LABEL_LENGTH))).join('\n');
