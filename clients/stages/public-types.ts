// Apart from the code that uses them, whose declarations the library's users should not have to compile.

import type { Change, Result, ResultFunction } from '../result-schema.ts';

/** Code that is in no file. It is read like a file of that name in the program's root. */
export interface InlineText {
  readonly text: string;
  readonly name?: string;
}

/** Any entry that `analyze` takes, or inline text. */
export type Addition = string | InlineText;

/** What additions have changed, and the verdicts as they now stand. */
export interface Extension extends Pick<Result, 'status' | 'sound' | 'policies'> {
  readonly changes: Change[];
  /** Those that `changes` refers to, by their position here. */
  readonly functions: Pick<ResultFunction, 'name' | 'location'>[];
}

/** What became of the stage in one run of a watch. */
export type StageUse =
  | { readonly kind: 'none' }
  | { readonly kind: 'reused'; readonly files: number }
  | { readonly kind: 'rebuilt'; readonly why: string };
