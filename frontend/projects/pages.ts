// The pages and the extension that lie beside a package.json.
import { basename, join } from 'node:path';
import { describesExtension } from '../inputs/extension.ts';
import { isFile } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import { EXTENSION_FOLDERS, LIBRARY_PAGES, PAGES } from './conventions/layout.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Launch } from './plan.ts';
import { hasCode, scriptsOfPage } from './source-texts.ts';
import { isOutput } from './unbuilt.ts';

export const pageLaunch = (folder: PackageFolder, path: string, reason: string): Launch => ({
  host: 'browser',
  folder: folder.path,
  entries: [{ path, reason }],
});

/** Many other tools have a manifest.json too. */
export const extensionManifest = (folder: PackageFolder): string | undefined =>
  EXTENSION_FOLDERS.map((name) => join(folder.path, name, 'manifest.json')).find(
    (path) => isFile(path) && unlessBroken(() => describesExtension(path)),
  );

export const pageLaunches = (folder: PackageFolder, isLibrary: boolean): Launch[] =>
  folder
    .glob(isLibrary ? LIBRARY_PAGES : PAGES)
    .filter(hasCode)
    .map((path) => pageLaunch(folder, path, 'it is a page of the package'));

/**
 * Puts a bundler's scripts into the page that they are built for, after that page's own. Any other page that loads a
 * bundle is left out, since the bundle's sources are analyzed.
 */
export function withTemplate(bundle: Launch, pages: readonly Launch[], folder: PackageFolder): Launch[] {
  const scriptsOf = ({ entries }: Launch): string[] => scriptsOfPage(entries[0].path, folder.path);
  const isBuilt = (path: string): boolean => isOutput(path, folder.path) || /bundle/.test(basename(path));
  const own = pages.filter((page) => !scriptsOf(page).some((path) => isFile(path) && isBuilt(path)));
  const template = own.find(({ entries }) => basename(entries[0].path) === 'index.html');
  const page = template?.entries.map(({ path }) => ({ path, reason: 'it is the page of the bundle' })) ?? [];
  const others = own.filter((each) => each !== template && scriptsOf(each).every(isFile));
  return [{ ...bundle, entries: [...page, ...bundle.entries] }, ...others];
}
