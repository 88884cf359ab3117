import { printable } from './escape.ts';

const compact = (value: unknown): string => printable(JSON.stringify(value));

/** Numbers need no escapes, and a call graph may have millions of pairs of them. */
const record = (value: unknown): string =>
  Array.isArray(value) && value.every(Number.isFinite) ? `[${value.join()}]` : compact(value);

function member(value: unknown): string {
  if (!Array.isArray(value) || typeof value[0] !== 'object') return compact(value);
  return `[\n    ${value.map(record).join(',\n    ')}\n  ]`;
}

/** One record to a line: half the size of fully indented JSON, and it still works with grep and diff. */
export function toJson(data: object): string {
  const members = Object.entries(data).map(([key, value]) => `  ${compact(key)}: ${member(value)}`);
  return `{\n${members.join(',\n')}\n}\n`;
}
