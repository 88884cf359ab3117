import { table } from '../cli/formats/table.ts';
import type { Measurement } from './measure.ts';

export interface Table {
  readonly title: string;
  /** The first is the header. */
  readonly rows: readonly (readonly string[])[];
}

export type Quantity = 'seconds' | 'megabytes';

export type Pair = readonly [dividend: Measurement, divisor: Measurement];

export const LEGEND = 'A * marks a run that its budget ended. Ratios are only of runs that finished.';

export function cell(run: Measurement, quantity: Quantity): string {
  if (run.status === 'failed') return 'failed';
  return `${run[quantity].toFixed(quantity === 'seconds' ? 2 : 0)}${run.status === 'partial' ? '*' : ''}`;
}

/** The geometric mean of the pairs' ratios, saying how many it covers if that is not all. */
export function ratio(pairs: readonly Pair[], quantity: Quantity): string {
  const finished = pairs.filter((pair) => pair.every(({ status }) => status === 'complete'));
  if (finished.length === 0) return '-';
  const logarithm = finished.reduce((sum, [a, b]) => sum + Math.log(a[quantity] / b[quantity]), 0);
  const coverage = finished.length < pairs.length ? ` (${finished.length} of ${pairs.length})` : '';
  return `${Math.exp(logarithm / finished.length).toFixed(2)}${coverage}`;
}

export const asText = ({ title, rows }: Table): string => [title, ...table(rows, 1)].join('\n');

export function asMarkdown({ title, rows: [header, ...body] }: Table): string {
  const rule = header.map((_, column) => (column === 0 ? '---' : '--:'));
  return [`### ${title}`, '', ...[header, rule, ...body].map((row) => `| ${row.join(' | ')} |`)].join('\n');
}
