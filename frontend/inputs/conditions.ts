import { isJsonObject, type JsonObject } from '../syntax/json.ts';

/** The file that an `exports` or `imports` value selects, as Node picks among conditions. */
export function exportedTarget(value: unknown, conditions: readonly string[]): string | undefined {
  if (typeof value === 'string') return value;
  const matching = isJsonObject(value) ? Object.keys(value).filter((key) => conditions.includes(key)) : [];
  const choices: unknown[] = Array.isArray(value) ? value : matching.map((key) => (value as JsonObject)[key]);
  return choices.map((choice) => exportedTarget(choice, conditions)).find(Boolean);
}

/** What the `imports` of a package make of a specifier. The pattern with the longest start wins, then the longest. */
export function importedTarget(imports: unknown, specifier: string, conditions: readonly string[]): string | undefined {
  if (!isJsonObject(imports)) return undefined;
  if (Object.hasOwn(imports, specifier)) return exportedTarget(imports[specifier], conditions);
  const patterns = Object.keys(imports)
    .map((key) => key.split('*'))
    .filter(([start, ...rest]) => rest.length === 1 && specifier.startsWith(start) && specifier.endsWith(rest[0]))
    .filter(([start, end]) => specifier.length > start.length + end.length)
    .sort(([a, aEnd], [b, bEnd]) => b.length - a.length || bEnd.length - aEnd.length);
  if (patterns.length === 0) return undefined;
  const [[start, end]] = patterns;
  const wildcard = specifier.slice(start.length, specifier.length - end.length);
  return exportedTarget(imports[`${start}*${end}`], conditions)?.replaceAll('*', () => wildcard);
}
