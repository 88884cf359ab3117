import { displayPath, InputError } from '../frontend/input-error.ts';
import { isJsonObject } from '../frontend/syntax/json.ts';
import type { Bounds, Contour } from './contour.ts';
import { isFunctionOrigin } from './origins.ts';

const FORMAT_VERSION = 1;
const KEYS = [
  'formatVersion',
  'source',
  'sound',
  'bounds',
  'sets',
  'callees',
  'properties',
  'anyProperty',
  'variables',
];

/** A longer list that several places have is written once, under `sets`. A flood would otherwise fill gigabytes. */
const LONGEST_REPEATED = 32;

type Origins = ReadonlySet<string>;

/** The same contour always gives the same JSON. */
export function contourToJson(contour: Contour): unknown {
  const lists = new Map<Origins, { sorted: string[]; text: string }>();
  const uses = new Map<string, number>();
  for (const origins of [contour.callees, contour.properties, contour.variables].flatMap((table) => [
    ...table.values(),
  ])) {
    let list = lists.get(origins);
    if (!list) {
      const sorted = [...origins].sort();
      lists.set(origins, (list = { sorted, text: JSON.stringify(sorted) }));
    }
    if (origins.size > LONGEST_REPEATED) uses.set(list.text, (uses.get(list.text) ?? 0) + 1);
  }

  const names = new Map<string, string>();
  const sets: Record<string, string[]> = {};
  const write = (origins: Origins): string | string[] => {
    const { sorted, text } = lists.get(origins)!;
    if ((uses.get(text) ?? 0) < 2) return sorted;
    const name = names.get(text) ?? `set ${names.size + 1}`;
    names.set(text, name);
    sets[name] = sorted;
    return name;
  };
  const table = (bounds: Bounds): unknown =>
    Object.fromEntries([...bounds.keys()].sort().map((place) => [place, write(bounds.get(place)!)]));

  return {
    formatVersion: FORMAT_VERSION,
    source: contour.source,
    sound: contour.sound,
    bounds: contour.bounds,
    callees: table(contour.callees),
    properties: table(contour.properties),
    anyProperty: [...contour.anyProperty].sort(),
    variables: table(contour.variables),
    ...(names.size > 0 && { sets }),
  };
}

/** Throws an InputError that names the first fault and its place in the file. */
export function contourFromJson(data: unknown, path: string): Contour {
  const fault = (place: string, problem: string): InputError =>
    new InputError(`${displayPath(path)}: ${place} ${problem}`);
  const expected = (place: string, what: string, found: unknown): InputError =>
    fault(place, found === undefined ? `is missing: it must be ${what}` : `must be ${what}, not ${describe(found)}`);

  if (!isJsonObject(data)) throw expected('a contour', 'an object', data);
  const { formatVersion, source, sound, bounds } = data;
  if (formatVersion !== FORMAT_VERSION) throw expected('formatVersion', String(FORMAT_VERSION), formatVersion);
  const stranger = Object.keys(data).find((key) => !KEYS.includes(key));
  if (stranger !== undefined)
    throw fault(describe(stranger), `is not a key of a contour; those are ${KEYS.join(', ')}`);
  if (typeof source !== 'string') throw expected('source', 'a string', source);
  if (typeof sound !== 'boolean') throw expected('sound', 'true or false', sound);
  if (bounds !== 'functions' && bounds !== 'objects') throw expected('bounds', '"functions" or "objects"', bounds);

  const list = (place: string, items: unknown): Origins => {
    if (!Array.isArray(items)) throw expected(place, 'a list of strings', items);
    items.forEach((item: unknown, i) => {
      if (typeof item !== 'string') throw expected(`${place}[${i}]`, 'a string', item);
      if (!isFunctionOrigin(item) && (bounds === 'functions' || place.startsWith('callees'))) {
        throw expected(`${place}[${i}]`, 'a function', item);
      }
    });
    return new Set(items as string[]);
  };
  const table = (key: string, entries: unknown, read: (place: string, value: unknown) => Origins): Bounds => {
    if (!isJsonObject(entries)) throw expected(key, 'an object', entries);
    return new Map(
      Object.entries(entries).map(([name, value]) => [name, read(`${key}[${JSON.stringify(name)}]`, value)]),
    );
  };
  const sets = table('sets', data.sets === undefined ? {} : data.sets, list);
  const listOrSet = (place: string, value: unknown): Origins =>
    (typeof value === 'string' && sets.get(value)) || list(place, value);

  return {
    source,
    sound,
    bounds,
    callees: table('callees', data.callees, listOrSet),
    properties: table('properties', data.properties, listOrSet),
    anyProperty: list('anyProperty', data.anyProperty),
    variables: table('variables', data.variables, listOrSet),
  };
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  return isJsonObject(value) ? 'an object' : JSON.stringify(value);
}
