// Decides among all that a package offers to be run.
import { dirname } from 'node:path';
import type { Host } from '../program.ts';
import { USUAL_MAINS } from './conventions/layout.ts';
import { USUAL_HANDLER } from './conventions/platforms.ts';
import { electronLaunches } from './electron.ts';
import { commandEntries, exportedEntries } from './exported.ts';
import { isPage, type PackageFolder } from './package-folder.ts';
import { extensionManifest, pageLaunches, withTemplate } from './pages.ts';
import { entriesOf, type Entry, type Launch } from './plan.ts';
import { exportsName, scriptsOfPage } from './source-texts.ts';
import { mainOf, scriptedLaunches, startedLaunches } from './started.ts';
import { toolLaunches, type ToolLaunch } from './tools.ts';
import { isOutput } from './unbuilt.ts';

export interface PackagePrograms {
  /** What runs by itself. */
  readonly applications: readonly Launch[];
  /** What runs if someone imports it. */
  readonly library: readonly Launch[];
  readonly commands: readonly Launch[];
}

const underNode = (folder: PackageFolder, entries: readonly Entry[]): Launch[] =>
  entries.length > 0 ? [{ host: 'node', folder: folder.path, entries }] : [];

export const plain = ({ tool: _tool, isLibrary: _isLibrary, ...launch }: ToolLaunch): Launch => launch;

/** A module that nothing starts, and that has the export of a serverless function, is taken for one. */
export function withHandler(entry: Entry): Entry {
  if (entry.calls || isPage(entry.path) || !exportsName(entry.path, USUAL_HANDLER)) return entry;
  return { ...entry, calls: [USUAL_HANDLER], reason: `${entry.reason}, and exports a ${USUAL_HANDLER}` };
}

/** The pages, with what the bundlers build for them. A framework makes its own. */
function withPages(tools: readonly ToolLaunch[], folder: PackageFolder, isLibrary: boolean): Launch[] {
  const inBrowser = tools.filter(({ host }) => host === 'browser');
  const bundle = inBrowser.find(({ entries }) => entries.every(({ path, calls }) => !calls && !isPage(path)));
  const hasOwnPages = inBrowser.length > 0 || tools.some(({ tool }) => tool.directives);
  const pages = bundle || !hasOwnPages ? pageLaunches(folder, isLibrary) : [];
  const others = tools.filter((launch) => launch !== bundle).map(plain);
  return [...others, ...(bundle ? withTemplate(plain(bundle), pages, folder) : pages)];
}

/** A manifest in a subfolder usually names what a bundler has yet to build, so then the bundler's entries count. */
function asExtension(manifest: string, tools: readonly ToolLaunch[], folder: PackageFolder): Launch[] {
  const built = tools.filter(({ host }) => host === 'browser').map(plain);
  if (built.length > 0 && dirname(manifest) !== folder.path) {
    const gaps = [`that the parts of the extension in ${folder.survey.nameOf(manifest)} have globals of their own`];
    return built.map((launch) => ({ ...launch, host: 'extension', gaps }));
  }
  return [
    { host: 'extension', folder: folder.path, entries: [{ path: manifest, reason: 'it describes an extension' }] },
  ];
}

/** What the package's tools run, without its scripts. */
function builtLaunches(folder: PackageFolder, isLibrary: boolean): Launch[] {
  const electron = electronLaunches(folder);
  if (electron.length > 0) return electron;
  const tools = toolLaunches(folder).filter((launch) => !(launch.isLibrary && isLibrary));
  const manifest = extensionManifest(folder);
  return manifest ? asExtension(manifest, tools, folder) : withPages(tools, folder, isLibrary);
}

export function programsOf(folder: PackageFolder, host: Host): PackagePrograms {
  const exported = exportedEntries(folder, host);
  const isLibrary = exported.length > 0 && folder.manifest.private !== true && !folder.scripts.has('start');
  const built = builtLaunches(folder, isLibrary);
  const builtFiles = entriesOf(built).flatMap(({ path }) => (isPage(path) ? scriptsOfPage(path, folder.path) : path));
  const hasServer = built.some((launch) => launch.host === 'node');
  const isTaken = (path: string): boolean => builtFiles.includes(path) || (hasServer && isOutput(path, folder.path));

  const knownWarnings = folder.survey.warnings.length;
  // A server of the package's own may start its framework.
  const provided = built.find((launch) => launch.host === 'node')?.provided;
  const started = startedLaunches(folder, isLibrary)
    .filter((launch) => !isTaken(mainOf(launch)))
    .map((launch) => ({ ...launch, provided }));
  // The script then runs what the tool builds.
  if (hasServer) folder.survey.warnings.length = knownWarnings;
  const isNew = ({ path }: Entry): boolean => !isTaken(path) && !started.some((launch) => mainOf(launch) === path);
  const commands = commandEntries(folder).filter(isNew);
  const isForPage = ({ path }: Entry): boolean =>
    built.some((each) => each.host === 'extension') || (built.length > 0 && isOutput(path, folder.path) && !isLibrary);
  const offered = exported.filter(
    (entry) => isNew(entry) && !isForPage(entry) && !commands.some(({ path }) => path === entry.path),
  );
  return {
    applications: [...started, ...built],
    commands: commands.flatMap((entry) => underNode(folder, [entry])),
    library: underNode(folder, offered.map(withHandler)),
  };
}

/** What a package exports is part of its first process, which has usually loaded it anyway. */
export function withLibrary({ applications, library, commands }: PackagePrograms): Launch[] {
  const imported = entriesOf(library).map((entry): Entry => ({ ...entry, loading: 'imported' }));
  const process = [...applications, ...commands].find(
    ({ host, entries }) => host === 'node' && !entries.at(-1)!.loading,
  );
  if (!process) return [...applications, ...library];
  const entries = commands.includes(process) ? [...imported, ...process.entries] : [...process.entries, ...imported];
  return [...applications, ...commands].map((launch) => (launch === process ? { ...launch, entries } : launch));
}

/** The program of a package that names none in the usual ways. npm itself starts a server.js. */
export function guessedLaunches(folder: PackageFolder, onlyServer: boolean): Launch[] {
  const usual = (names: readonly string[]): Launch[] => {
    const path = names.map((name) => folder.file(`${name}.js`)).find(Boolean);
    return underNode(folder, path ? [withHandler({ path, reason: 'it has the usual name of a main file' })] : []);
  };
  if (onlyServer) return folder.scripts.has('start') ? [] : usual(['server']);
  const scripted = scriptedLaunches(folder);
  return scripted.length > 0 ? scripted : usual(USUAL_MAINS);
}
