import type { ComparedRun } from '../../clients/compare.ts';
import { shareText } from '../formats/accuracy.ts';
import { grouped } from '../formats/table.ts';

/** Something that runs are compared by. */
export interface Measure {
  readonly title: string;
  /** Undefined if the run did not measure it. */
  readonly of: (run: ComparedRun) => number | undefined;
  readonly show: (value: number) => string;
}

/** Reading the files is the same for all. Under `auto`, the runs that lost took time too. */
export const TIME: Measure = {
  title: 'Time in seconds',
  of: ({ choice, timings }) => (choice ? timings.total - timings.frontend : timings.preAnalysis + timings.mainAnalysis),
  show: (seconds) => seconds.toFixed(2),
};

export const PRECISION: Measure = {
  title: 'Precision: mean callees per site',
  of: ({ metrics }) => metrics.meanCallees,
  show: (mean) => mean.toFixed(2),
};

export const COVERAGE: Measure = {
  title: 'Coverage: reachable blocks',
  of: ({ metrics }) => metrics.reachableBlocks,
  show: (blocks) => grouped(Math.round(blocks)),
};

const againstRecordings = (title: string, key: 'edgeRecall' | 'sitePrecision' | 'functionRecall'): Measure => ({
  title,
  of: ({ metrics }) => metrics[key],
  show: shareText,
});

/** Each has a column in a subject's table and, in a sweep, a heat map. */
export const MEASURES: readonly Measure[] = [
  TIME,
  PRECISION,
  COVERAGE,
  { title: 'Warnings', of: ({ warnings }) => warnings, show: (count) => grouped(Math.round(count)) },
  againstRecordings('Edge recall', 'edgeRecall'),
  againstRecordings('Site precision', 'sitePrecision'),
  againstRecordings('Function recall', 'functionRecall'),
];
