import type { Label } from '../../baseline/domains/labels.ts';
import { Flag, NULLISH, type Value } from '../../baseline/domains/values.ts';
import type { Cause, Witness } from '../../baseline/monitors/witnesses.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { functionName, locationOf } from '../call-graph.ts';
import type { Finding } from './findings.ts';

const MAX_QUOTED = 48;
const MAX_ALTERNATIVES = 5;

const clipped = (text: string): string => (text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED - 1)}…` : text);

export const quoted = ({ file, start, end }: Site): string =>
  `\`${clipped(file.text.slice(start, Math.min(end, start + 4 * MAX_QUOTED)).replace(/\s+/g, ' '))}\``;

const withArticle = (noun: string): string => `${/^[aeiou]/i.test(noun) ? 'an' : 'a'} ${noun}`;

function describeObject({ fn, traits, singleton }: Label): string {
  if (traits.name && singleton) return traits.name;
  if (fn?.role === 'source') return `the ${fn.callable ? 'function' : 'class'} ${functionName(fn)}`;
  if (traits.constructedBy) return withArticle(functionName(traits.constructedBy));
  return withArticle(
    ['Object', 'Array', 'Function'].includes(traits.class) ? traits.class.toLowerCase() : traits.class,
  );
}

function alternativesOf({ flags, numbers, bigints, strings, symbols, objects }: Value): string[] {
  const flagNames = (['undefined', 'null', 'true', 'false'] as const).filter((name) => flags & Flag[name]);
  const texts = strings?.isFinite ? strings.constants.map((text) => JSON.stringify(clipped(text))) : ['a string'];
  return [
    ...flagNames,
    ...(numbers === undefined ? [] : [typeof numbers === 'number' ? String(numbers) : 'a number']),
    ...(bigints === undefined ? [] : [bigints === 'any' ? 'a bigint' : `${bigints}n`]),
    ...(strings ? texts : []),
    ...(symbols.length > 0 ? ['a symbol'] : []),
    ...new Set(objects.map(describeObject)),
  ];
}

export function describeValue(value: Value): string {
  const all = alternativesOf(value);
  const shown = all.length > MAX_ALTERNATIVES ? [...all.slice(0, MAX_ALTERNATIVES - 1), 'others'] : all;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} or ${shown.at(-1)}` : (shown[0] ?? 'nothing');
}

const SAYS: Record<Cause, (text: string, isNullish: boolean) => string> = {
  constant: (text) => `it comes from ${text}`,
  property: (text, isNullish) => (isNullish ? `${text} finds no value` : `it is read by ${text}`),
  variable: (text, isNullish) => (isNullish ? `${text} has not been given a value` : `it is read from ${text}`),
  argument: (text) => `it is not passed to ${text}`,
  result: (text) => `it is the result of ${text}`,
  operation: (text) => `it is computed by ${text}`,
};

function explain({ site, cause, isNullish }: Witness): string {
  // What lowering makes up, such as the value of a bare `var x`, has the site of the whole function.
  const isImplied = cause === 'constant' && site.owner?.site.start === site.start && site.owner.site.end === site.end;
  return isImplied ? `no value is given to it in ${functionName(site.owner)}` : SAYS[cause](quoted(site), isNullish);
}

/** Where the first of the values that has a known origin comes from. A nullish one is the likeliest to be at fault. */
export function originOf(values: readonly Value[]): Finding['origin'] {
  for (const value of values.toSorted((a, b) => Number(b.has(NULLISH)) - Number(a.has(NULLISH)))) {
    const witness = value.mayBePrimitive ? (value.provenance as Witness | undefined) : undefined;
    const object = value.objects.at(0);
    const site = witness?.site ?? (object?.fn?.role === 'source' ? object.fn.site : object?.traits.site);
    const location = locationOf(site);
    if (location) return { location, message: witness ? explain(witness) : `it is made by ${quoted(site!)}` };
  }
  return null;
}
