import type { Judgement, Verdict } from './verdicts.ts';

export interface Result extends Judgement {
  readonly name: string;
  /** Why it is not sound, if that is listed. */
  readonly cause?: string;
}

/** An entry of known-unsound.json. A test is named by its path below `test/`, or by the start of that path. */
export interface KnownCause {
  readonly cause: string;
  readonly tests: readonly string[];
}

const FAULTS: readonly Verdict[] = ['unsound', 'timeout', 'crash'];

const isFault = ({ verdict }: Judgement): boolean => FAULTS.includes(verdict);

export const isUnexplained = (result: Result): boolean => isFault(result) && result.cause === undefined;

export function withCause(name: string, judgement: Judgement, causes: readonly KnownCause[]): Result {
  const known = isFault(judgement)
    ? causes.find(({ tests }) => tests.some((test) => name.startsWith(test)))
    : undefined;
  return { name, ...judgement, cause: known?.cause };
}

function groupBy(results: readonly Result[], keyOf: (result: Result) => string): [string, Result[]][] {
  const groups = new Map<string, Result[]>();
  for (const result of results) {
    const key = keyOf(result);
    if (!groups.get(key)?.push(result)) groups.set(key, [result]);
  }
  return [...groups];
}

function rowOf([folder, results]: readonly [string, readonly Result[]]): string[] {
  const count = (verdict: Verdict): number => results.filter((result) => result.verdict === verdict).length;
  const countOrDot = (verdict: Verdict): string => `${count(verdict) || '.'}`;
  // Rounded down, so that 100% means all.
  const withShare = (part: number): string[] => [
    `${part}`,
    (Math.floor((1e4 * part) / results.length) / 100).toFixed(2),
  ];
  return [
    folder,
    `${results.length}`,
    ...withShare(count('exact') + count('inexact') + count('cut')),
    countOrDot('cut'),
    ...withShare(count('exact')),
    ...FAULTS.map(countOrDot),
  ];
}

function table(results: readonly Result[]): string {
  const folders = groupBy(results, ({ name }) => name.split('/').slice(0, -1).slice(0, 2).join('/'));
  const rows = [
    ['folder', 'tests', 'sound', '%', 'with cut', 'exact', '%', ...FAULTS],
    ...folders.map(rowOf),
    rowOf(['all', results]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ')).join('\n');
}

const section = (title: string, lines: readonly string[]): string[] =>
  lines.length === 0 ? [] : [[title, ...lines.map((line) => `  ${line}`)].join('\n')];

const lineOf = ({ verdict, name, detail }: Result): string => `${verdict} ${name}${detail ? `: ${detail}` : ''}`;

/** `results` are sorted by name. */
export function formatReport(results: readonly Result[], leftOut: ReadonlyMap<string, number>): string {
  const cuts = groupBy(
    results.filter(({ verdict }) => verdict === 'cut'),
    ({ detail }) => detail!,
  ).map(([cut, group]) => `${group.length} ${cut}`);
  const explained = groupBy(
    results.filter(({ cause }) => cause !== undefined),
    ({ cause }) => cause!,
  );
  return [
    table(results),
    ...section(
      'Left out:',
      [...leftOut].map(([reason, count]) => `${count} ${reason}`),
    ),
    ...section('Sound runs with a cut:', cuts),
    ...explained.flatMap(([cause, group]) => section(`Known cause: ${cause}`, group.map(lineOf))),
    ...section('Without a cause in known-unsound.json:', results.filter(isUnexplained).map(lineOf)),
  ].join('\n\n');
}
