import type { Result } from '../../clients/result-schema.ts';
import { printable } from './escape.ts';

type Row = Readonly<Record<string, string | number | boolean>>;

function cell(value: Row[string]): string {
  if (typeof value !== 'string') return String(value);
  // A spreadsheet would run text that starts like a formula, and some split cells at semicolons whatever the quotes.
  const text = printable(value).replace(/(^|;)(?=\s*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The keys of the first row are the header. */
export const toCsv = (rows: readonly Row[]): string =>
  [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]
    .map((row) => `${row.map(cell).join(',')}\n`)
    .join('');

export function secondsColumns(timings: Omit<Result['timings'], 'peakMegabytes'>): Row {
  return {
    frontendSeconds: timings.frontend,
    preAnalysisSeconds: timings.preAnalysis,
    mainAnalysisSeconds: timings.mainAnalysis,
    totalSeconds: timings.total,
  };
}

export const metricsCsv = ({ status, sound, cuts, metrics, timings }: Result): string =>
  toCsv([
    { status, sound, cuts: cuts.length, ...metrics, ...secondsColumns(timings), peakMegabytes: timings.peakMegabytes },
  ]);
