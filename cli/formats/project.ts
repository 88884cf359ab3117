import type { Result } from '../../clients/result-schema.ts';
import { GIVEN } from '../../frontend/projects/plan.ts';
import { printable } from './escape.ts';
import { table } from './table.ts';

const MOST_LINES = 8;

type Entry = NonNullable<Result['entries']>[number];

export const warningText = ({ kind, message }: NonNullable<Result['warnings']>[number]): string =>
  kind === 'tool-chain' ? `not analyzed: ${message}` : message;

/** What has to be known before anything else in the summary. */
export const projectWarningLines = ({ warnings = [] }: Pick<Result, 'warnings'>): string[] =>
  warnings.length > 0 ? [...warnings.map((warning) => `Warning: ${printable(warningText(warning))}`), ''] : [];

/** The entries that were chosen, with one line for all that have the same reason. Files that were given need none. */
export function entryLines({ entries = [] }: Pick<Result, 'entries'>): string[] {
  if (entries.every(({ reason }) => reason === GIVEN)) return [];
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const key = `${entry.host} ${entry.reason}`;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  const rows = [...groups.values()].map(([{ file, host, reason }, ...others]) => [
    host,
    printable(file) + (others.length > 0 ? ` and ${others.length} more` : ''),
    printable(reason),
  ]);
  const title = `Entries${rows.length > MOST_LINES ? ' (--format json lists them all)' : ''}`;
  return ['', title, ...table(rows.slice(0, MOST_LINES)).map((line) => `  ${line}`)];
}
