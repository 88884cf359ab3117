import * as fs from 'node:fs';
import type EnhancedResolve from 'enhanced-resolve';
import { lazyRequire } from '../lazy-require.ts';

/** The rules of one search for a file. */
export interface SearchRules {
  readonly endings: readonly string[];
  readonly conditions: readonly string[];
  readonly mainFields: readonly string[];
  /** Where bare names are looked for, besides `node_modules`. */
  readonly folders: readonly string[];
  /** Whether the request is a URL that names its file in full, as an `import` under Node is. */
  readonly isExact?: boolean;
  /** Whether `a.js` may stand for `a.ts`, and which of them wins. */
  readonly sources?: 'first' | 'last';
}

/** What one search found. `absent` lists the paths that it tried in vain. */
export interface Found {
  readonly path: string | undefined;
  readonly why: string;
  readonly absent: ReadonlySet<string>;
}

export const NOT_FOUND = 'it was not found';

/** Why a module is missing that a bundler replaces with an empty object. */
export const LEFT_OUT = 'its package leaves it out of browser builds';

/** TypeScript imports a file under the name that it will have once compiled. */
const SOURCE_ENDINGS: Readonly<Record<string, readonly string[] | undefined>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

/** The endings that a file which is named with this one may have, best first. */
export function endingsInPlaceOf(ending: string, { sources }: Pick<SearchRules, 'sources'>): string[] {
  const others = (sources && SOURCE_ENDINGS[ending]) ?? [];
  return sources === 'first' ? [...others, ending] : [ending, ...others];
}

/** Finds files as bundlers do, with the searcher of webpack. */
export class Searchers {
  readonly #byRules = new Map<string, EnhancedResolve.Resolver>();
  #fileSystem: EnhancedResolve.CachedInputFileSystem | undefined;

  /** The request is no URL: a `?` or `#` in it is a part of a name. */
  search(request: string, folder: string, rules: SearchRules): Found {
    const absent = new Set<string>();
    let result: Found = { path: undefined, why: NOT_FOUND, absent };
    if (request.includes('\0')) return result;
    // `.` and `..` name a folder, and not a file beside it.
    const escaped = request.replace(/(?<!^)#|\?/g, '\0$&').replace(/(^|\/)\.\.?$/, '$&/');
    this.#searcher(rules).resolve({}, folder, escaped, { missingDependencies: absent }, (error, _, found) => {
      if (found?.path) result = { ...result, path: found.path };
      else if (found?.path === false) result = { ...result, why: LEFT_OUT };
      else if (/not exported/.test(error?.message ?? '')) result = { ...result, why: 'its package does not export it' };
    });
    return result;
  }

  #searcher(rules: SearchRules): EnhancedResolve.Resolver {
    const key = JSON.stringify(rules);
    let searcher = this.#byRules.get(key);
    if (searcher) return searcher;
    const { ResolverFactory, CachedInputFileSystem } = lazyRequire('enhanced-resolve') as typeof EnhancedResolve;
    const aliases = Object.keys(SOURCE_ENDINGS).map((ending) => [ending, endingsInPlaceOf(ending, rules)] as const);
    searcher = ResolverFactory.createResolver({
      fileSystem: (this.#fileSystem ??= new CachedInputFileSystem(fs, Infinity)),
      useSyncFileSystemCalls: true,
      conditionNames: [...rules.conditions],
      mainFields: [...rules.mainFields],
      extensions: [...rules.endings],
      modules: [...new Set([...rules.folders, 'node_modules'])],
      aliasFields: ['browser'],
      extensionAlias: Object.fromEntries(aliases),
    });
    this.#byRules.set(key, searcher);
    return searcher;
  }
}
