import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type * as TinyGlobby from 'tinyglobby';
import { InputError } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { checkFileCount } from '../limits.ts';
import { isDeclarationFile } from './file-system.ts';

/** What a pattern may select. `lib/*` also matches notes and pictures. */
const ENTRY = /(\.([cm]?[jt]s|[jt]sx|x?html?)|(^|\/)(package|manifest|[jt]sconfig[^/]*)\.json)$/i;

/** A file such as `[id].js` stands for itself. */
const isPattern = (entry: string): boolean => /[*?]|\[.*\]|\{.*\}|^!/.test(entry) && !existsSync(entry);

/** The search starts in the last plain folder, so that what is ignored at any depth is so outside the working one too. */
function search(pattern: string, ignored: readonly string[]): string[] {
  const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
  const folder = /^[^*?[{]*\//.exec(pattern)?.[0] ?? '';
  const rest = pattern.slice(folder.length);
  const ignore = rest.includes('node_modules') ? ignored : [...ignored, '**/node_modules/**'];
  return globSync(rest, { cwd: resolve(folder), ignore, caseSensitiveMatch: false, expandDirectories: false }).map(
    (path) => folder + path,
  );
}

function matchesOf(pattern: string, excluded: readonly string[]): string[] {
  const anywhere = excluded.filter((each) => each.startsWith('**/'));
  const elsewhere = excluded.filter((each) => !anywhere.includes(each)).flatMap((each) => search(each, []));
  const unwanted = new Set(elsewhere.map((path) => resolve(path)));
  const found = search(pattern, anywhere).filter((path) => !unwanted.has(resolve(path)));
  // Only a pattern that asks for manifests gets them.
  const fits = (path: string): boolean => ENTRY.test(path) && /\.json$/i.test(path) === /\.json$/i.test(pattern);
  const matches = found.filter((path) => fits(path) && !isDeclarationFile(path)).sort();
  if (matches.length === 0) throw new InputError(`${pattern}: no script or page matches this pattern`);
  return matches;
}

/** Replaces each pattern by the files that it matches, in order of name. One that starts with `!` takes files away. */
export function expandGlobs(entries: readonly string[]): string[] {
  const isNegative = (entry: string): boolean => entry.startsWith('!') && isPattern(entry);
  const excluded = entries.filter(isNegative).map((pattern) => pattern.slice(1));
  const wanted = entries.filter((entry) => !isNegative(entry));
  if (excluded.length > 0 && !wanted.some(isPattern)) {
    throw new InputError(
      `!${excluded[0]}: there is no pattern to take files from; quote patterns, or the shell expands them`,
    );
  }
  const paths = wanted.flatMap((entry) => (isPattern(entry) ? matchesOf(entry, excluded) : [entry]));
  checkFileCount(paths.length);
  return paths;
}
