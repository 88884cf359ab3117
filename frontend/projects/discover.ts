// From a folder or a file to what runs there.
import { dirname, join } from 'node:path';
import { enclosingFolders, isDependency, isFile, isFolder, isInside, nearestFile } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import type { Host } from '../program.ts';
import { PACKAGE_FOLDERS, PART_FOLDERS, SERVICE_FILES } from './conventions/layout.ts';
import { installationWarnings } from './installation.ts';
import { PackageFolder, Survey, isPage } from './package-folder.ts';
import { builtLaunches, guessedLaunches, programsOf, withHandler } from './package-programs.ts';
import { entriesOf, type Entry, type Launch, type PlanOptions, type ProjectWarning } from './plan.ts';
import { scriptsOfPage, textOf } from './source-texts.ts';
import { testLaunches } from './tests.ts';
import { packagesMatching, workspaceMembers, workspaceRoot } from './workspaces.ts';

export interface Discovery {
  readonly launches: readonly Launch[];
  readonly warnings: readonly ProjectWarning[];
}

function packagesAt(paths: readonly string[], survey: Survey): PackageFolder[] {
  return paths.flatMap((path) => {
    const folder = unlessBroken(() => new PackageFolder(path, survey));
    if (!folder) survey.notUnderstood(`the package in ${survey.nameOf(path)}, whose package.json is broken`);
    return folder ?? [];
  });
}

/** What members export runs through those that use them. It counts by itself only if no member does, or nothing else runs. */
function memberLaunches(
  members: readonly PackageFolder[],
  { host = 'node' }: PlanOptions,
  hasProgram: boolean,
): Launch[] {
  const programs = members.map((member) => programsOf(member, host));
  const isUsed = ({ manifest: { name } }: PackageFolder): boolean =>
    typeof name === 'string' && members.some((other) => other.dependsOn(name));
  const launches = members.flatMap((member, index) => {
    const { library, commands } = programs[index];
    const applications = [...programs[index].applications, ...commands];
    if (isUsed(member) || !isFile(member.manifestPath)) return applications;
    if (applications.length + library.length === 0) return guessedLaunches(member, false);
    return [...applications, ...library.filter(({ entries }) => entries.some(({ calls }) => calls))];
  });
  const hasApplication =
    hasProgram || programs.some(({ applications, commands }) => applications.length + commands.length > 0);
  return hasApplication ? launches : [...launches, ...programs.flatMap(({ library }) => library)];
}

/** A root script may start what a member's does too. */
function distinct(launches: readonly Launch[]): Launch[] {
  const keyOf = ({ host, entries }: Launch): string => `${host} ${entries.map(({ path }) => path).join('\0')}`;
  return [...new Map(launches.map((launch) => [keyOf(launch), launch])).values()];
}

/** The programs of a package or workspace. Throws an InputError if its package.json is broken. */
export function discoverFolder(path: string, options: PlanOptions): Discovery {
  const survey = new Survey(path);
  const root = new PackageFolder(path, survey);
  const { applications, library, commands } = programsOf(root, options.host ?? 'node');
  const lacksServer = library.length + commands.length === 0 && applications.every(({ host }) => host === 'browser');
  const own = [...(lacksServer ? guessedLaunches(root, true) : []), ...applications, ...library, ...commands];
  const listed = workspaceMembers(path);
  const parts = packagesMatching(path, own.length > 0 || isFile(root.manifestPath) ? [PART_FOLDERS] : PACKAGE_FOLDERS);
  const members = packagesAt([...new Set([...listed, ...parts])], survey);
  const found = [...own, ...memberLaunches(members, options, applications.length > 0)];
  const programs = found.length > 0 || !isFile(root.manifestPath) ? found : guessedLaunches(root, false);
  const tests = options.tests ? [root, ...members].flatMap((folder) => ownTests(folder, root, members)) : [];
  const launches = distinct([...programs, ...tests]);

  const launchesIn = (folder: PackageFolder): Launch[] => launches.filter((launch) => launch.folder === folder.path);
  const isBuilt = (folder: PackageFolder): boolean => launchesIn(folder).some(({ host }) => host === 'browser');
  const used = [root, ...members.filter((member) => launchesIn(member).length > 0)];
  const siblings =
    workspaceRoot(path) === path ? members : packagesAt(workspaceMembers(workspaceRoot(path)), new Survey(path));
  const ownNames = siblings.map(({ manifest }) => manifest.name);
  return { launches, warnings: [...installationWarnings(used, isBuilt, ownNames), ...survey.warnings] };
}

function ownTests(folder: PackageFolder, root: PackageFolder, members: readonly PackageFolder[]): Launch[] {
  const inner = members.filter((member) => member !== folder && isInside(member.path, folder.path));
  const isOwn = ({ path }: Entry): boolean => !inner.some((member) => isInside(path, member.path));
  return testLaunches(folder, root)
    .map((launch) => ({ ...launch, entries: launch.entries.filter(isOwn) }))
    .filter(({ entries }) => entries.length > 0);
}

/** Spares the search for a runner where a file cannot be a test. */
const LIKE_A_TEST = /^\s*(describe|it|test|suite|context)(\.\w+)*\s*\(/m;

/** A file that is named by itself runs as its package's tools would run it, but without their other entries. */
export function discoverFile(path: string, host: Host | undefined): Discovery {
  const given: Entry = { path, reason: 'it was given' };
  const alone = (entry: Entry): Launch => ({ host: 'node', folder: dirname(path), entries: [entry] });
  if (isDependency(path)) return { launches: [alone(given)], warnings: [] };
  const home = dirname(nearestFile(path, 'package.json', ...SERVICE_FILES) ?? path);
  const folder = unlessBroken(() => new PackageFolder(home, new Survey(home)));
  if (!folder) return { launches: [alone(withHandler(given))], warnings: [] };

  const candidates = [...builtLaunches(folder, true), ...(LIKE_A_TEST.test(textOf(path)) ? testLaunches(folder) : [])];
  const [found] = candidates
    .filter((launch) => launch.host === (host ?? launch.host))
    .flatMap((launch): Launch[] => {
      const entry = launch.entries.find((each) => each.path === path);
      if (entry)
        return [
          { ...launch, entries: [...launch.entries.filter((each) => each.isAutoImported && each !== entry), entry] },
        ];
      const isBuiltPage = (page: Entry): boolean =>
        page.loading === 'bundled' && isPage(page.path) && scriptsOfPage(page.path, home).includes(path);
      return entriesOf([launch]).some(isBuiltPage) ? [launch] : [];
    });
  const isInstalled = enclosingFolders(path).some((each) => isFolder(join(each, 'node_modules')));
  return {
    launches: [found ?? alone(withHandler(given))],
    warnings: isInstalled ? [] : installationWarnings([folder], () => false, []),
  };
}
