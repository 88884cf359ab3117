import { realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { checkFileCount } from '../limits.ts';
import type { Host } from '../program.ts';
import { discoverFolder, type Discovery } from '../projects/discover.ts';
import { discoverFile } from '../projects/given-file.ts';
import { isCode, isPage } from '../projects/package-folder.ts';
import {
  GIVEN,
  entriesOf,
  isPlain,
  type DeclaredEntry,
  type Launch,
  type PlanOptions,
  type PlannedProgram,
} from '../projects/plan.ts';
import { asOneProgram, programsOf } from '../projects/programs.ts';
import { describesExtension, isManifest } from './extension.ts';
import { enclosingFolders, isFile, isFolder, isInside } from './file-system.ts';
import { expandGlobs } from './globs.ts';
import { withReferences } from './project.ts';
import { unlessBroken } from './resolver.ts';

export { isPage };

export interface Entries {
  readonly host: Host;
  /** The innermost folder that holds all the entries. */
  readonly root: string;
  /** Real, absolute paths of scripts, modules, pages and extension manifests, in the order in which they run. */
  readonly paths: string[];
}

/** What stands for a folder. */
const FOLDER_ENTRIES = ['package.json', 'tsconfig.json', 'manifest.json', 'index.html', 'index.js', 'index.ts'];

/** What does if no program is found there. A page's tsconfig.json lists files that never run. */
const LAST_RESORTS = ['index.html', 'tsconfig.json', 'index.js', 'index.ts', 'manifest.json'];

const isPackage = (path: string): boolean => basename(path).toLowerCase() === 'package.json';

const isProject = (path: string): boolean => /^[jt]sconfig.*\.json$/i.test(basename(path));

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: ${describeFileError(error)}`);
  }
}

const hostOf = (path: string): Host => (isManifest(path) ? 'extension' : isPage(path) ? 'browser' : 'node');

function launchesOfFile(path: string, reason: string): Launch[] {
  if (!isProject(path) && !isManifest(path) && !isCode(path)) {
    throw new InputError(
      `${displayPath(path)}: not an entry; give a script, a page, a package folder, a tsconfig.json or a manifest.json`,
    );
  }
  const listed = isProject(path) && withReferences(path).flatMap((project) => project.sourceFiles().map(realPath));
  const entries = listed
    ? listed.map((each) => ({ path: each, reason: `${basename(path)} lists it` }))
    : [{ path, reason }].filter(() => !isManifest(path) || describesExtension(path));
  return entries.length > 0 ? [{ host: hostOf(path), folder: dirname(path), entries }] : [];
}

function declaredLaunch({ path, host, calls, globals }: DeclaredEntry, folder: string): Launch {
  const [{ entries }] = launchesOfFile(realPath(path), 'the config names it').concat({
    host: 'node',
    folder,
    entries: [],
  });
  const called = calls?.includes('*') ? 'all' : calls;
  const loading = calls ? 'imported' : undefined;
  return {
    host: host ?? hostOf(path),
    folder,
    globals,
    entries: entries.map((entry) => ({ ...entry, calls: called, loading })),
  };
}

function nothingIn(path: string, { warnings }: Discovery): InputError {
  const candidates = isFolder(path) ? FOLDER_ENTRIES.map((name) => join(path, name)).filter(isFile) : [path];
  if (candidates.length === 0)
    return new InputError(`${displayPath(path)}: the folder has none of ${FOLDER_ENTRIES.join(', ')}; name its files`);
  const seen = warnings
    .flatMap(({ kind, message }) => (kind === 'tool-chain' ? ` (not analyzed: ${message})` : []))
    .join('');
  return new InputError(
    `${displayPath(candidates.find((each) => !isManifest(each)) ?? candidates[0])}: it names no source file that exists${seen}; give the script or page that starts the program`,
  );
}

function expandFolder(folder: string, options: PlanOptions, hasLastResort: boolean): Discovery {
  const declared = (options.projectEntries ?? []).filter(({ path }) => isInside(realPath(path), folder));
  if (declared.length > 0) return { launches: declared.map((entry) => declaredLaunch(entry, folder)), warnings: [] };
  const found = discoverFolder(folder, options);
  if (found.launches.length > 0 || !hasLastResort) return found;
  const candidates = LAST_RESORTS.map((name) => join(folder, name)).filter(isFile);
  for (const candidate of candidates) {
    // Many other tools have a manifest.json too.
    if (isManifest(candidate) && candidates.length > 1 && !unlessBroken(() => describesExtension(candidate))) continue;
    const launches = launchesOfFile(candidate, 'it stands for its folder');
    if (launches.length > 0) return { ...found, launches };
  }
  return found;
}

function expand(path: string, options: PlanOptions, isAlone: boolean): Discovery {
  const isScript = isCode(path) && !isPage(path) && [undefined, 'node'].includes(options.host);
  let found: Discovery;
  if (isFolder(path)) found = expandFolder(path, options, true);
  else if (isPackage(path)) found = expandFolder(dirname(path), options, false);
  else if (isScript && isAlone) found = discoverFile(path, options.host);
  else found = { launches: launchesOfFile(path, GIVEN), warnings: [] };
  if (found.launches.length === 0) throw nothingIn(path, found);
  return found;
}

/** Files that are given together share one global object, in the host that asks most of them. */
function together(launches: readonly Launch[]): Launch {
  const hosts = launches.map(({ host }) => host);
  const entries = [...new Map(entriesOf(launches).map((entry) => [entry.path, entry])).values()];
  const host = (['extension', 'browser'] as const).find((each) => hosts.includes(each)) ?? 'node';
  return { ...launches[0], host, entries };
}

/** The programs that the entries stand for, each of which takes a run of its own. Throws an InputError. */
export function planPrograms(entries: readonly string[], options: PlanOptions = {}): PlannedProgram[] {
  if (entries.length === 0) throw new InputError('no entry was given');
  const given = [...new Set(expandGlobs(entries).map(realPath))];
  const found = given.map((path) => expand(path, options, given.length === 1));
  const all = found.flatMap(({ launches }) => launches);
  const isOneProgram = given.length > 1 && found.every(({ launches }) => launches.length === 1) && all.every(isPlain);
  const launches = isOneProgram ? [together(all)] : all;
  checkFileCount(entriesOf(launches).length);
  const folders = given.map((path) => (isFolder(path) ? path : dirname(path)));
  const candidates = [folders[0], ...enclosingFolders(folders[0])];
  const root = candidates.find((each) => folders.every((folder) => isInside(folder, each))) ?? folders[0];
  return programsOf(launches, { root, warnings: found.flatMap(({ warnings }) => warnings) }, options.host);
}

/** The same for a caller that makes one run: the programs in the first host. Those in others are a gap. */
export const planProgram = (entries: readonly string[], options: PlanOptions = {}): PlannedProgram =>
  asOneProgram(planPrograms(entries, options));

/** Turns folders, projects and manifests into the files they stand for, and infers the host. Throws an InputError. */
export function expandEntries(entries: readonly string[], host?: Host): Entries {
  const { root, launches, ...program } = planProgram(entries, { host });
  return { host: program.host, root, paths: [...new Set(entriesOf(launches).map(({ path }) => path))] };
}
