import { existsSync, realpathSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { InputError } from '../../frontend/input-error.ts';
import { isFile } from '../../frontend/inputs/file-system.ts';
import { didYouMean, nearest } from '../../tuner/config/suggest.ts';
import { encloses } from '../places.ts';
import type { Location, Result, ResultFunction } from '../result-schema.ts';

/** A place that someone asks about. Its file may be one that a source map leads to. */
export interface Target {
  readonly file: string;
  readonly line: number;
  readonly column: number | undefined;
  /** False for a file that exists, but that the program never loads. */
  readonly isLoaded: boolean;
}

const PLACE = /^(.+?):(\d+)(?::(\d+))?$/s;

export const isPlace = (text: string): boolean => PLACE.test(text);

const stemOf = (name: string): string => name.replace(/\.\w+$/, '');

function fileNames({ files, functions, callSites }: Result): string[] {
  const originals = [...functions, ...callSites].flatMap(({ location }) => location?.original?.file ?? []);
  return [...new Set([...files.map(({ name }) => name), ...originals])];
}

/** A file is named from the working folder, from the result's root, or by any end of its path that is unique. */
function findFile(result: Result, written: string): Pick<Target, 'file' | 'isLoaded'> {
  const names = fileNames(result);
  const fromRoot = (path: string): string =>
    relative(result.root, existsSync(path) ? realpathSync(path) : path).replaceAll(sep, '/');
  const paths = [resolve(written), resolve(result.root, written)];
  const exact = paths.map(fromRoot).find((name) => names.includes(name));
  if (exact !== undefined) return { file: exact, isLoaded: true };
  const existing = paths.find(isFile);
  if (existing) return { file: fromRoot(existing), isLoaded: false };
  const endings = names.filter((name) => name.endsWith(`/${written.replaceAll('\\', '/')}`));
  if (endings.length === 1) return { file: endings[0], isLoaded: true };
  if (endings.length > 1)
    throw new InputError(`${written}: several files have this name: ${endings.slice(0, 5).join(', ')}`);
  // Two names are not alike just because both end in `.js`.
  const byStem = new Map(names.map((name) => [stemOf(name), name]));
  const meant = byStem.get(nearest(stemOf(written), [...byStem.keys()]) ?? '');
  const hint = meant === undefined ? '' : `; did you mean "${meant}"?`;
  throw new InputError(`${written}: no such file in the program${hint}`);
}

export function checkPlace(text: string): RegExpExecArray {
  const match = PLACE.exec(text);
  if (!match) throw new InputError(`${text}: expected FILE:LINE or FILE:LINE:COLUMN`);
  return match;
}

export function findTarget(result: Result, text: string): Target {
  const [, written, line, column] = checkPlace(text);
  const target = { ...findFile(result, written), line: Number(line), column: column ? Number(column) : undefined };
  const lines = result.files.find(({ name }) => name === target.file)?.endLine ?? Infinity;
  if (target.line < 1 || target.line > lines) throw new InputError(`${text}: the file has no such line`);
  return target;
}

/** The items that start on the target's line, or else the innermost around it. A column always asks for that one. */
export function itemsAt<Item extends { location: Location | null }>(items: readonly Item[], target: Target): Item[] {
  const { file, line, column } = target;
  const ranged = items.flatMap((item) => {
    const range = [item.location?.original, item.location].find((each) => each?.file === file);
    return range && range.line <= line && line <= range.endLine ? [{ item, range }] : [];
  });
  const starting = ranged.filter(({ range }) => range.line === line && (column ?? range.column) === range.column);
  if (starting.length > 0) return starting.map(({ item }) => item);
  const point = column === undefined ? undefined : { file, line, column, endLine: line, endColumn: column + 1 };
  const around = ranged.filter(({ range }) => !point || encloses(range, point));
  if (around.length === 0) return [];
  return [around.reduce((inner, each) => (encloses(inner.range, each.range) ? each : inner)).item];
}

/** `Router#handle`, `Router.prototype.handle` and `Router.handle` are one name here, and `get` makes no difference. */
const plain = (name: string): string =>
  name
    .replace(/^[gs]et /, '')
    .replace(/\.prototype\.|#/g, '.')
    .replace(/^\./, '');

/** Those of exactly this name and those whose name ends with it, so that `handle` also finds `Router#handle`. */
export function functionsNamed({ functions }: Result, name: string): ResultFunction[] {
  const wanted = plain(name);
  const exact = functions.filter((fn) => fn.name === name);
  if (exact.length > 0 && /[.# ]/.test(name)) return exact;
  return functions.filter((fn) => `.${plain(fn.name)}`.endsWith(`.${wanted}`));
}

export function unknownName(result: Result, name: string): InputError {
  const { functions, status } = result;
  // The owner is the part that people most often know under another name.
  const namesakes = new Set(functionsNamed(result, plain(name).split('.').at(-1)!).map((fn) => `"${fn.name}"`));
  const hint =
    namesakes.size > 0
      ? `; did you mean ${[...namesakes].slice(0, 4).join(' or ')}?`
      : didYouMean(name, [...new Set(functions.map((fn) => fn.name))]);
  const searched = status === 'partial' ? 'were read before a budget ended the run' : 'the program loads';
  return new InputError(`no function is named "${name}" in the files that ${searched}${hint}`);
}
