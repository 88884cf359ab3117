import { InputError } from '../../frontend/input-error.ts';
import { didYouMean } from '../../tuner/config/index.ts';

// Apart from the writers, so that a command can check its flags and start its work before they are loaded.

export const RESULT_FORMATS = ['text', 'json', 'jelly', 'dot', 'csv', 'html'] as const;
export const COMPARISON_FORMATS = ['text', 'csv', 'json', 'html'] as const;
export const ANSWER_FORMATS = ['text', 'json'] as const;
export const SLICE_FORMATS = ['text', 'dot', 'json'] as const;
export const FINDING_FORMATS = ['text', 'json', 'sarif'] as const;

export type FindingFormat = (typeof FINDING_FORMATS)[number];
export type SliceFormat = (typeof SLICE_FORMATS)[number];
export type ResultFormat = (typeof RESULT_FORMATS)[number];
export type ComparisonFormat = (typeof COMPARISON_FORMATS)[number];
export type AnswerFormat = (typeof ANSWER_FORMATS)[number];

/** Jelly's format has neither names nor metrics, which take long to work out. */
export const showsDetails = (format: ResultFormat): boolean => format !== 'jelly';

export function checkFormat<Format extends string>(name: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => each === name);
  if (format) return format;
  const hint = didYouMean(name, formats) || `; the formats are ${formats.join(', ')}`;
  throw new InputError(`--format: unknown format "${name}"${hint}`);
}
