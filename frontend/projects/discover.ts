// From a folder to what runs there.
import { isFile, isInside } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import { PACKAGE_FOLDERS, PART_FOLDERS } from './conventions/layout.ts';
import { installationWarnings } from './installation.ts';
import { PackageFolder, Survey } from './package-folder.ts';
import { guessedLaunches, programsOf, withLibrary } from './package-programs.ts';
import { entriesOf, type Entry, type Launch, type PlanOptions, type ProjectWarning } from './plan.ts';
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

/** What members export runs through those that use them. It counts by itself if nobody can, or nothing else runs. */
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
    const isForNobody = member.manifest.private === true || entriesOf(library).some(({ calls }) => calls);
    return applications.length === 0 && isForNobody ? library : applications;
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
  const programs = programsOf(root, options.host ?? 'node');
  const { applications, library, commands } = programs;
  const lacksServer = library.length + commands.length === 0 && applications.every(({ host }) => host === 'browser');
  const own = [...(lacksServer ? guessedLaunches(root, true) : []), ...withLibrary(programs)];
  const listed = workspaceMembers(path);
  const parts = packagesMatching(path, own.length > 0 || isFile(root.manifestPath) ? [PART_FOLDERS] : PACKAGE_FOLDERS);
  const members = packagesAt([...new Set([...listed, ...parts])], survey);
  const found = [...own, ...memberLaunches(members, options, applications.length > 0)];
  const needsGuess = isFile(root.manifestPath) && own.length === 0 && (listed.length === 0 || found.length === 0);
  const chosen = needsGuess ? [...guessedLaunches(root, false), ...found] : found;
  const tests = options.tests ? [root, ...members].flatMap((folder) => ownTests(folder, root, members)) : [];
  const launches = distinct([...chosen, ...tests]);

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
