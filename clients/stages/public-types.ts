// Apart from the code that uses them, whose declarations the library's users should not have to compile.

/** Code that is in no file. It is read like a file of that name in the program's root. */
export interface InlineText {
  readonly text: string;
  readonly name?: string;
}

/** Any entry that `analyze` takes, or inline text. */
export type Addition = string | InlineText;

/** What became of the stage in one run of a watch. */
export type StageUse =
  | { readonly kind: 'none' }
  | { readonly kind: 'reused'; readonly files: number }
  | { readonly kind: 'rebuilt'; readonly why: string };
