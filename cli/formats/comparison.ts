import type { ComparedRun, Comparison } from '../../clients/compare.ts';
import { ramda } from '../../frontend/lazy-require.ts';
import type { Config } from '../../tuner/config/index.ts';
import { accuracyCell, accuracyColumns } from './accuracy.ts';
import { secondsColumns, toCsv } from './csv.ts';
import { printable } from './escape.ts';
import { afterLoadErrors } from './load-errors.ts';
import { grouped, table } from './table.ts';
import { missedEdgeLines } from './text.ts';

type Cell = (run: ComparedRun, config: Config) => string;

const time: Cell = ({ timings: { frontend, preAnalysis, mainAnalysis, total }, choice }, config) => {
  // The runs that lost took time too.
  if (choice) return `${(total - frontend).toFixed(2)} (${choice.analysis})`;
  const isTuned = config.baseline && config.preAnalysis !== 'none';
  const split = isTuned ? ` (${preAnalysis.toFixed(2)} + ${mainAnalysis.toFixed(2)})` : '';
  return `${(preAnalysis + mainAnalysis).toFixed(2)}${split}`;
};

const precision: Cell = ({ metrics }) =>
  `${metrics.meanCallees.toFixed(2)} (${grouped(metrics.maxCallees)}) / ${grouped(metrics.callSites)}`;

const coverage: Cell = ({ metrics }) => grouped(metrics.reachableBlocks);

const TABLES: readonly [title: string, cell: Cell][] = [
  ['Time: seconds (pre-analysis + main analysis)', time],
  ['Precision: mean callees (maximum) / call sites', precision],
  ['Coverage: reachable blocks', coverage],
  [
    'Warnings: calls and accesses that may throw a TypeError',
    ({ warnings }) => (warnings === undefined ? '-' : grouped(warnings)),
  ],
];

const ACCURACY: [title: string, cell: Cell] = [
  'Against recorded runs: edge recall / site precision / function recall',
  ({ metrics }) => accuracyCell(metrics),
];

/** The paper's tables I and II: a row for each subject and a column for each analyzer. */
export function comparisonText({ analyzers, runs }: Comparison): string {
  const header = ['Subject', ...analyzers.map(({ name }) => printable(name))];
  const rows = ramda('splitEvery')(analyzers.length, runs);
  const isMeasured = runs.some((run) => run.missedEdges);
  const sections = [...TABLES, ...(isMeasured ? [ACCURACY] : [])].map(([title, cell]) => {
    const body = rows.map((row) => [
      printable(row[0].subject),
      ...row.map((run, column) => `${run.status === 'partial' ? '*' : ''}${cell(run, analyzers[column].config)}`),
    ]);
    return [title, ...table([header, ...body], 1)].join('\n');
  });
  if (runs.some((run) => run.status === 'partial')) sections.push('* partial: a budget ended the run');
  const misses = runs.flatMap(({ analyzer, subject, missedEdges }) =>
    missedEdgeLines(printable(`Edges of ${subject} that ${analyzer} missed`), missedEdges),
  );
  const loadErrors = ramda('uniq')(runs.flatMap((run) => run.loadErrors ?? []));
  return afterLoadErrors({ loadErrors }, `${[sections.join('\n\n'), ...misses].join('\n')}\n`);
}

export const comparisonCsv = ({ runs }: Comparison): string =>
  toCsv(
    runs.map(({ subject, analyzer, status, sound, cuts, metrics, warnings, timings }) => ({
      subject,
      analyzer,
      status,
      sound,
      cuts,
      ...metrics,
      ...(runs.some((run) => run.missedEdges) && accuracyColumns(metrics)),
      ...secondsColumns(timings),
      warnings: warnings ?? '',
    })),
  );
