import { existsSync } from 'node:fs';
import path, { resolve, type PlatformPath } from 'node:path';
import type * as TinyGlobby from 'tinyglobby';
import { InputError } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { checkFileCount } from '../limits.ts';
import { isDeclarationFile, isFolder } from './file-system.ts';

/** What a pattern may select. `lib/*` also matches notes and pictures. */
const ENTRY = /(\.([cm]?[jt]s|[jt]sx|x?html?)|(^|\/)(package|manifest|[jt]sconfig[^/]*)\.json)$/i;

/** A file such as `[id].js` stands for itself. */
const isPattern = (entry: string): boolean => /[*?]|\[.*\]|\{.*\}|^!/.test(entry) && !existsSync(entry);

/**
 * A pattern's last plain folder, and the rest. A folder that exists is plain whatever signs its name has. On Windows a
 * backslash separates folders, and escapes nothing.
 */
export function partsOfPattern(written: string, platform: PlatformPath = path, exists = isFolder): [string, string] {
  const pattern = written.replaceAll(platform.sep, '/');
  const folders = [...pattern.matchAll(/\//g)].map(({ index }) => pattern.slice(0, index + 1));
  const folder = folders.findLast((each) => !/[*?[{]/.test(each) || exists(each)) ?? '';
  return [folder, pattern.slice(folder.length)];
}

/** The search starts in the last plain folder, so that what is ignored at any depth is so outside the working one too. */
function search(pattern: string, ignored: readonly string[]): string[] {
  const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
  const [folder, rest] = partsOfPattern(pattern);
  const ignore = rest.includes('node_modules') ? ignored : [...ignored, '**/node_modules/**'];
  return globSync(rest, { cwd: resolve(folder), ignore, caseSensitiveMatch: false, expandDirectories: false }).map(
    (file) => folder + file,
  );
}

function matchesOf(pattern: string, excluded: readonly string[]): string[] {
  const anywhere = excluded.filter((each) => each.startsWith('**/'));
  const elsewhere = excluded.filter((each) => !anywhere.includes(each)).flatMap((each) => search(each, []));
  const unwanted = new Set(elsewhere.map((file) => resolve(file)));
  const found = search(pattern, anywhere).filter((file) => !unwanted.has(resolve(file)));
  // Only a pattern that asks for manifests gets them.
  const fits = (file: string): boolean => ENTRY.test(file) && /\.json$/i.test(file) === /\.json$/i.test(pattern);
  const matches = found.filter((file) => fits(file) && !isDeclarationFile(file)).sort();
  if (matches.length === 0) throw new InputError(`${pattern}: no script or page matches this pattern`);
  return matches;
}

/** Replaces each pattern by the files that it matches, in order of name. One that starts with `!` takes files away. */
export function expandGlobs(entries: readonly string[]): string[] {
  const isNegative = (entry: string): boolean => entry.startsWith('!') && isPattern(entry);
  const excluded = entries.filter(isNegative).map((pattern) => pattern.slice(1).replaceAll(path.sep, '/'));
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
