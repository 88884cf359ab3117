import type { Comparison } from '../../clients/compare.ts';
import type { Result } from '../../clients/result-schema.ts';
import { InputError } from '../../frontend/input-error.ts';
import { didYouMean } from '../../tuner/config/index.ts';
import { comparisonCsv, comparisonText } from './comparison.ts';
import { metricsCsv } from './csv.ts';
import { toDot } from './dot.ts';
import { toJelly } from './jelly.ts';
import { toJson } from './json.ts';
import { toText } from './text.ts';

const RESULT_WRITERS = { text: toText, json: toJson, jelly: toJelly, dot: toDot, csv: metricsCsv };
const COMPARISON_WRITERS = { text: comparisonText, csv: comparisonCsv, json: toJson };

export type ResultFormat = keyof typeof RESULT_WRITERS;
export type ComparisonFormat = keyof typeof COMPARISON_WRITERS;

export const RESULT_FORMATS = Object.keys(RESULT_WRITERS) as readonly ResultFormat[];
export const COMPARISON_FORMATS = Object.keys(COMPARISON_WRITERS) as readonly ComparisonFormat[];

/** The others do not show `totalBlocks`, which takes long to count. */
export const showsBlocks = (format: ResultFormat): boolean => format !== 'jelly' && format !== 'dot';

export function checkFormat<Format extends string>(name: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => each === name);
  if (format) return format;
  const hint = didYouMean(name, formats) || `; the formats are ${formats.join(', ')}`;
  throw new InputError(`--format: unknown format "${name}"${hint}`);
}

export const formatResult = (result: Result, format: ResultFormat = 'text'): string =>
  RESULT_WRITERS[checkFormat(format, RESULT_FORMATS)](result);

export const formatComparison = (comparison: Comparison, format: ComparisonFormat = 'text'): string =>
  COMPARISON_WRITERS[checkFormat(format, COMPARISON_FORMATS)](comparison);
