import { dirname, join, relative, sep } from 'node:path';
import { isDependency, isFile, nearestFile } from '../inputs/file-system.ts';
import { BUILD_FOLDERS, FORMAT_FOLDERS, OUTPUT_FOLDERS, SOURCE_FOLDERS } from './conventions/layout.ts';

const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

/** The script that a path names, with any ending or as a folder. */
export function scriptAt(path: string): string | undefined {
  const stem = path.replace(/\.[cm]?[jt]sx?$/, '');
  return [path, ...[stem, join(stem, 'index')].flatMap((each) => ENDINGS.map((ending) => each + ending))].find(isFile);
}

/** Whether the path lies where the builds of the package in `folder` usually write. */
export const isOutput = (path: string, folder: string): boolean =>
  relative(folder, dirname(path))
    .split(sep)
    .some((name) => BUILD_FOLDERS.includes(name));

/** The source of a built file where no config tells it: `src/a.ts` for `dist/a.js` and `dist/esm/a.min.js`. */
export function sourceByConvention(output: string): string | undefined {
  const manifest = isDependency(output) ? undefined : nearestFile(output, 'package.json');
  if (!manifest) return undefined;
  const [first, ...parts] = relative(dirname(manifest), output).split(sep);
  if (!OUTPUT_FOLDERS.includes(first)) return undefined;
  const rest = join(...parts.slice(FORMAT_FOLDERS.includes(parts[0]) ? 1 : 0));
  const name = rest.replace(/(\.(min|cjs|esm?|umd|bundle))+(?=\.[cm]?js$)/, '');
  const sources = SOURCE_FOLDERS.filter((folder) => folder !== first);
  return sources.map((folder) => scriptAt(join(dirname(manifest), folder, name))).find(Boolean);
}
