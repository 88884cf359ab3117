import type { BatchRow } from '../../clients/batch/rows.ts';
import { toCsv } from './csv.ts';
import { printable } from './escape.ts';
import { checkFormat } from './names.ts';

export const BATCH_FORMATS = ['jsonl', 'csv'] as const;
export type BatchFormat = (typeof BATCH_FORMATS)[number];

const cellsOf = (row: BatchRow): Record<string, string | number | boolean> =>
  Object.fromEntries(Object.entries(row).map(([key, value]) => [key, (value as BatchRow[keyof BatchRow]) ?? '']));

/** The table of a batch, a line for each row. CSV has a header too, and an empty cell for null. */
export function formatBatch(rows: readonly BatchRow[], format: BatchFormat): string {
  if (checkFormat(format, BATCH_FORMATS) === 'csv') return rows.length > 0 ? toCsv(rows.map(cellsOf)) : '';
  return rows.map((row) => `${printable(JSON.stringify(row))}\n`).join('');
}
