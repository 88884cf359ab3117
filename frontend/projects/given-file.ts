// A file that is named by itself runs as its package's tools would run it, but without their other entries.
import { dirname, join } from 'node:path';
import { enclosingFolders, isDependency, isFolder, nearestFile } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import type { Host } from '../program.ts';
import { SERVICE_FILES } from './conventions/layout.ts';
import type { Discovery } from './discover.ts';
import { electronLaunches } from './electron.ts';
import { installationWarnings } from './installation.ts';
import { PackageFolder, Survey, isPage } from './package-folder.ts';
import { plain, withHandler } from './package-programs.ts';
import { GIVEN, type Entry, type Launch } from './plan.ts';
import { scriptsOfPage } from './source-texts.ts';
import { mainOf, startedLaunches } from './started.ts';
import { launchOfTest } from './tests.ts';
import { toolLaunches } from './tools.ts';

/** The part of a tool's launch that the file needs. A script that a bundler finds in a page needs that page. */
function partOf(launch: Launch, path: string): Launch[] {
  const entry = launch.entries.find((each) => each.path === path);
  if (entry)
    return [{ ...launch, entries: [...launch.entries.filter((each) => each.isAutoImported && each !== entry), entry] }];
  const loadsIt = (page: Entry): boolean => isPage(page.path) && scriptsOfPage(page.path, launch.folder).includes(path);
  return launch.entries.some(loadsIt) ? [launch] : [];
}

function launchesOf(path: string, folder: PackageFolder, host: Host | undefined): Launch[] {
  const electron = electronLaunches(folder);
  // The main process opens the pages.
  if (electron.length > 0 && mainOf(electron[0]) === path) return electron;
  const tools = toolLaunches(folder).flatMap((launch) => (launch.isLibrary ? [] : plain(launch)));
  const preloaded = startedLaunches(folder, false).filter((each) => each.entries.length > 1 && mainOf(each) === path);
  const found = [
    ...[...electron, ...tools].flatMap((launch) => partOf(launch, path)),
    ...preloaded,
    ...launchOfTest(path, folder),
  ];
  return found.filter((launch) => launch.host === (host ?? launch.host)).slice(0, 1);
}

export function discoverFile(path: string, host: Host | undefined): Discovery {
  const given: Entry = { path, reason: GIVEN };
  const alone = (entry: Entry): Launch[] => [{ host: 'node', folder: dirname(path), entries: [entry] }];
  if (isDependency(path)) return { launches: alone(given), warnings: [] };
  const home = dirname(nearestFile(path, 'package.json', ...SERVICE_FILES) ?? path);
  const folder = unlessBroken(() => new PackageFolder(home, new Survey(home)));
  const launches = folder ? launchesOf(path, folder, host) : [];
  // One file may need few of its package's dependencies, so only the lack of all is worth a warning.
  const isInstalled = enclosingFolders(path).some((each) => isFolder(join(each, 'node_modules')));
  return {
    launches: launches.length > 0 ? launches : alone(withHandler(given)),
    warnings: folder && !isInstalled ? installationWarnings([folder], () => false, []) : [],
  };
}
