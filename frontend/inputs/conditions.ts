import { isJsonObject, type JsonObject } from '../syntax/json.ts';

/** The file that an `exports` or `imports` value selects, as Node picks among conditions. */
export function exportedTarget(value: unknown, conditions: readonly string[]): string | undefined {
  if (typeof value === 'string') return value;
  const matching = isJsonObject(value) ? Object.keys(value).filter((key) => conditions.includes(key)) : [];
  const choices: unknown[] = Array.isArray(value) ? value : matching.map((key) => (value as JsonObject)[key]);
  return choices.map((choice) => exportedTarget(choice, conditions)).find(Boolean);
}

const hasInvalidSegment = (path: string): boolean =>
  path.split(/[\\/]/).some((segment) => /^((\.|%2e){1,2}|node_modules)$/i.test(segment));

/** Null if the package rules it out, false if that is because it is not valid, and undefined if no condition applies. */
type Target = string | null | false | undefined;

function targetOf(value: unknown, conditions: readonly string[], isValid: (target: string) => boolean): Target {
  if (typeof value === 'string') return isValid(value) && value;
  if (Array.isArray(value)) {
    const targets = value.map((each) => targetOf(each, conditions, isValid));
    return targets.find(Boolean) ?? (value.length === 0 ? null : targets.findLast((each) => each !== undefined));
  }
  if (!isJsonObject(value)) return value === null && null;
  const keys = Object.keys(value).filter((key) => key === 'default' || conditions.includes(key));
  return keys.map((key) => targetOf(value[key], conditions, isValid)).find((each) => each !== undefined);
}

/** A key without a wildcard wins, then the one with the longest start, then the longest. */
function lookUp(table: JsonObject, name: string, select: (value: unknown) => Target): string | undefined {
  if (Object.hasOwn(table, name) && !name.includes('*') && !name.endsWith('/')) return select(table[name]) || undefined;
  const patterns = Object.keys(table)
    .map((key) => key.split('*'))
    .filter(([start, ...rest]) => rest.length === 1 && name.startsWith(start) && name.endsWith(rest[0]))
    .filter(([start, end]) => name.length > start.length + end.length)
    .sort(([a, aEnd], [b, bEnd]) => b.length - a.length || bEnd.length - aEnd.length);
  if (patterns.length === 0) return undefined;
  const [[start, end]] = patterns;
  const wildcard = name.slice(start.length, name.length - end.length);
  const target = !hasInvalidSegment(wildcard) && select(table[`${start}*${end}`]);
  return target ? target.replaceAll('*', () => wildcard) : undefined;
}

const isOwnFile = (target: string): boolean => target.startsWith('./') && !hasInvalidSegment(target.slice(2));

/** What the `exports` of a package make of a subpath, such as `.` or `./lib`. */
export function targetOfExports(exports: unknown, subpath: string, conditions: readonly string[]): string | undefined {
  const hasSubpaths = isJsonObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  return lookUp(hasSubpaths ? exports : { '.': exports }, subpath, (value) => targetOf(value, conditions, isOwnFile));
}

/** The same for `imports`, whose targets may also name a package. */
export function targetOfImports(imports: unknown, name: string, conditions: readonly string[]): string | undefined {
  const isValid = (target: string): boolean =>
    isOwnFile(target) || !(/^\.{0,2}\//.test(target) || URL.canParse(target));
  return isJsonObject(imports) ? lookUp(imports, name, (value) => targetOf(value, conditions, isValid)) : undefined;
}
