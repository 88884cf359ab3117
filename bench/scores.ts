import type { Measurement } from './measure.ts';
import { KINDS, type Program } from './programs.ts';
import { cell, type Table } from './tables.ts';

export interface Scores {
  readonly edgeRecall: number;
  /** A run that did not finish has none. */
  readonly sitePrecision?: number;
  readonly functionRecall: number;
}

export interface ScoredProgram {
  readonly program: Program;
  /** One for each preset. */
  readonly runs: readonly Measurement[];
}

const SHARES = ['edgeRecall', 'sitePrecision', 'functionRecall'] as const;

/** Reads the output of `contour analyze --against --format csv`. A run that did not finish has found nothing. */
export function scoresOf({ status, output }: Measurement): Scores {
  if (status !== 'complete' || output === undefined) return { edgeRecall: 0, functionRecall: 0 };
  const [header, values] = output.split(/\r?\n/).map((line) => line.split(','));
  const [edgeRecall = 0, sitePrecision, functionRecall = 0] = SHARES.map((share) => {
    if (!header.includes(share)) throw new Error(`The result has no column ${share}.`);
    const text = values[header.indexOf(share)];
    return text === '' ? undefined : Number(text);
  });
  return { edgeRecall, sitePrecision, functionRecall };
}

const percent = (share: number | undefined): string => (share === undefined ? '-' : (100 * share).toFixed(1));

function mean(values: readonly (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length === 0 ? undefined : known.reduce((sum, value) => sum + value) / known.length;
}

export function describeScores(run: Measurement): string {
  const scores = scoresOf(run);
  const [edges, precision, functions] = SHARES.map((share) => percent(scores[share]));
  return `${cell(run, 'megabytes')} MB, edge recall ${edges}, site precision ${precision}, function recall ${functions}`;
}

const shareCells = (runs: readonly Measurement[]): string[] =>
  SHARES.map((share) => percent(mean(runs.map((run) => scoresOf(run)[share]))));

const runCells = (run: Measurement): string[] => [...shareCells([run]), cell(run, 'seconds'), cell(run, 'megabytes')];

function meanCells(runs: readonly Measurement[]): string[] {
  // A process that is killed does not report its peak.
  const peaks = runs.map(({ megabytes }) => megabytes || undefined);
  return [...shareCells(runs), mean(runs.map(({ seconds }) => seconds))!.toFixed(2), mean(peaks)?.toFixed(0) ?? '-'];
}

export function scoreTable(side: string, presets: readonly string[], scored: readonly ScoredProgram[]): Table {
  const groups = [
    ...KINDS.map((kind) => ({ label: `${kind} mean`, members: scored.filter(({ program }) => program.kind === kind) })),
    { label: 'mean', members: scored },
  ].filter(({ members }) => members.length > 0);
  return {
    title: `Accuracy, ${side}: edge recall, site precision and function recall in percent; an unfinished run has recall 0`,
    rows: [
      ['Program', ...presets.flatMap((preset) => [`${preset} edges`, 'precision', 'functions', 's', 'MB'])],
      ...scored.map(({ program, runs }) => [program.name, ...runs.flatMap(runCells)]),
      ...groups.map(({ label, members }) => [
        label,
        ...presets.flatMap((_, column) => meanCells(members.map(({ runs }) => runs[column]))),
      ]),
    ],
  };
}
