import { isJsonObject, type JsonObject } from '../syntax/json.ts';

/** The file that an `exports` or `imports` value selects, as Node picks among conditions. */
export function exportedTarget(value: unknown, conditions: readonly string[]): string | undefined {
  if (typeof value === 'string') return value;
  const matching = isJsonObject(value) ? Object.keys(value).filter((key) => conditions.includes(key)) : [];
  const choices: unknown[] = Array.isArray(value) ? value : matching.map((key) => (value as JsonObject)[key]);
  return choices.map((choice) => exportedTarget(choice, conditions)).find(Boolean);
}
