import { printable } from './escape.ts';

const compact = (value: unknown): string => printable(JSON.stringify(value));

function member(value: unknown): string {
  if (!Array.isArray(value) || typeof value[0] !== 'object') return compact(value);
  return `[\n${value.map((element) => `    ${compact(element)}`).join(',\n')}\n  ]`;
}

/** One record to a line: half the size of fully indented JSON, and it still works with grep and diff. */
export function toJson(data: object): string {
  const members = Object.entries(data).map(([key, value]) => `  ${compact(key)}: ${member(value)}`);
  return `{\n${members.join(',\n')}\n}\n`;
}
