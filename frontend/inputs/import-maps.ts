import { sep } from 'node:path';
import { isJsonObject } from '../syntax/json.ts';
import type { Target } from './site.ts';

/**
 * From a specifier, or a prefix that ends in a slash, to an absolute path or a remote URL, or to the empty string if it
 * is blocked. A specifier that is a URL stands as the path that it names. One that holds only in a scope comes after the
 * scope's path and a zero. Without a specifier, such a key says where the relative URLs of the page of that path start.
 */
export type ImportMap = ReadonlyMap<string, string>;

const scoped = (scope: string, specifier: string): string => `${scope}\0${specifier}`;

export const isUrlLike = (specifier: string): boolean => /^(\.{0,2}\/|[a-z][a-z\d+.-]*:)/i.test(specifier);

export const addressOf = (target: Target): string => (target.kind === 'file' ? target.path : target.url);

const isPrefix = (key: string): boolean => key.endsWith('/') || key.endsWith(sep);

const covers = (key: string, name: string): boolean => (isPrefix(key) ? name.startsWith(key) : key === name);

const entriesOf = (value: unknown): [string, unknown][] => (isJsonObject(value) ? Object.entries(value) : []);

/** A browser ignores a broken map. */
function parsed(text: string): { imports?: unknown; scopes?: unknown } {
  try {
    const map: unknown = JSON.parse(text);
    return isJsonObject(map) ? map : {};
  } catch {
    return {};
  }
}

/** The maps of a page as one. Of several, the first to name a specifier wins. */
export function readImportMaps(texts: readonly string[], page: string, locate: (url: string) => Target): ImportMap {
  const map = new Map([[scoped(page, ''), addressOf(locate('./'))]]);
  const add = (section: unknown, scope?: string): void => {
    for (const [written, address] of entriesOf(section).filter(([each]) => each !== '')) {
      const specifier = isUrlLike(written) ? addressOf(locate(written)) : written;
      const key = scope === undefined ? specifier : scoped(scope, specifier);
      const isValid = typeof address === 'string' && (!written.endsWith('/') || address.endsWith('/'));
      if (!map.has(key)) map.set(key, isValid ? addressOf(locate(address)) : '');
    }
  };
  for (const { imports, scopes } of texts.map(parsed)) {
    add(imports);
    for (const [scope, section] of entriesOf(scopes)) add(section, addressOf(locate(scope)));
  }
  return map;
}

/** Where the relative URLs of each page start, by its path. */
export const pageBases = (map: ImportMap): Map<string, string> =>
  new Map([...map].flatMap(([key, base]) => (key.endsWith('\0') ? [[key.slice(0, -1), base]] : [])));

/** The narrowest scope that knows the specifier decides, and in it the longest key. */
export function mappedSpecifier(map: ImportMap, specifier: string, importerPath: string): string | undefined {
  const matches = [...map].flatMap(([key, address]) => {
    const [scope, name] = key.includes('\0') ? key.split('\0') : ['', key];
    const applies = name !== '' && covers(name, specifier) && (scope === '' || covers(scope, importerPath));
    return applies ? [{ scope, name, address }] : [];
  });
  const best = matches.sort((a, b) => b.scope.length - a.scope.length || b.name.length - a.name.length).at(0);
  return best && (best.address === '' ? '' : best.address + specifier.slice(best.name.length));
}
