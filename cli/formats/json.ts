import { printable } from './escape.ts';

const compact = (value: unknown): string => printable(JSON.stringify(value));

const NEXT_LINE = ',\n    ';

/** A list of pairs of numbers. A call graph may have millions, so they are kept as text and not as arrays. */
export class Pairs {
  readonly lines: string[] = [];

  add(from: number, targets: readonly number[]): void {
    if (targets.length > 0) this.lines.push(targets.map((to) => `[${from},${to}]`).join(NEXT_LINE));
  }
}

const list = (lines: readonly string[]): string => (lines.length > 0 ? `[\n    ${lines.join(NEXT_LINE)}\n  ]` : '[]');

function member(value: unknown): string {
  if (value instanceof Pairs) return list(value.lines);
  return Array.isArray(value) && typeof value[0] === 'object' ? list(value.map(compact)) : compact(value);
}

/** One record to a line: half the size of fully indented JSON, and it still works with grep and diff. */
export function toJson(data: object): string {
  const members = Object.entries(data).map(([key, value]) => `  ${compact(key)}: ${member(value)}`);
  return `{\n${members.join(',\n')}\n}\n`;
}
