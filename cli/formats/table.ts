import { ramda } from '../../frontend/lazy-require.ts';

/** Lines of aligned columns. Those after the first `leftColumns` are aligned to the right. */
export function table(rows: readonly (readonly string[])[], leftColumns = Infinity): string[] {
  const columns = ramda('transpose')(rows.map((row) => [...row]));
  const widths = columns.map((column) => column.reduce((widest, cell) => Math.max(widest, cell.length), 0));
  const pad = (cell: string, column: number): string =>
    column < leftColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

/** With thousands separated. `toLocaleString` would first load the locale data. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
