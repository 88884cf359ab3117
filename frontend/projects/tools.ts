// Finds the tool chains of a package, and what they run.
import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../input-error.ts';
import { isFile } from '../inputs/file-system.ts';
import type { Host } from '../program.ts';
import { staticAt } from '../syntax/static-value.ts';
import { groupsAt, readToolConfig } from './config-files.ts';
import { BUILDERS } from './conventions/builders.ts';
import { FRAMEWORKS, UNKNOWN_TOOLS } from './conventions/frameworks.ts';
import { BUILT_FILES, SCRIPT } from './conventions/layout.ts';
import { PLATFORMS } from './conventions/platforms.ts';
import type { Tool } from './conventions/tool.ts';
import { isPage, type PackageFolder } from './package-folder.ts';
import { entriesOf, type Entry, type Launch } from './plan.ts';
import { flagValues } from './shell.ts';
import { declaredExports, directiveOf, namesIn, withImports, wordsInTemplates } from './source-texts.ts';
import { ToolBuild, type ToolConfig } from './tool-build.ts';

export const TOOLS: readonly Tool[] = [...FRAMEWORKS, ...BUILDERS, ...PLATFORMS];

export interface ToolLaunch extends Launch {
  readonly tool: Tool;
  readonly isLibrary: boolean;
}

/** The configs that the scripts name, and else the usual one. One that cannot be read leaves the defaults. */
function configsOf(tool: Tool, folder: PackageFolder): ToolConfig[] {
  const { configs = [], configFlags = [], configArguments, commands } = tool;
  const usual = folder.first(configs);
  const paths = folder.commands(commands).flatMap(({ words }) => {
    const named = flagValues(words, configFlags).map((name) => resolve(folder.path, name));
    return named.length > 0 ? named.filter(isFile) : (usual ?? []);
  });
  const read = (path: string): ToolConfig => {
    try {
      return { path, value: readToolConfig(path, folder.path, configArguments) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cause = error.message.slice(error.message.indexOf(basename(path)));
      folder.survey.notUnderstood(`what the config of ${tool.name} says (${cause})`);
      return { path };
    }
  };
  const all = paths.length > 0 ? [...new Set(paths)] : usual ? [usual] : [];
  const needsConfig = tool.rules.some(({ at }) => at) || Object.values(tool.settings ?? {}).some(({ at }) => at);
  return all.length > 0 && needsConfig ? all.map(read) : [{}];
}

function buildsOf(tool: Tool, folder: PackageFolder): ToolBuild[] {
  return configsOf(tool, folder).flatMap((config) => {
    const parts = tool.builds === undefined ? [] : staticAt(groupsAt(config.value, tool.builds));
    return (parts.length > 0 ? parts : [config.value]).map((part) => new ToolBuild(tool, folder, config, part));
  });
}

/** A file that is named twice runs once, and has the exports of both called. */
function merged(entries: readonly Entry[]): Entry[] {
  const byPath = new Map<string, Entry>();
  for (const entry of entries) {
    const known = byPath.get(entry.path);
    const isListed = known && typeof known.calls === 'object' && typeof entry.calls === 'object';
    byPath.set(
      entry.path,
      isListed ? { ...known, calls: [...new Set([...known.calls, ...entry.calls])] } : (known ?? entry),
    );
  }
  return [...byPath.values()];
}

function directedEntries(tool: Tool, folder: PackageFolder, roots: readonly Entry[]): [Host, Entry][] {
  const directives = new Map(Object.entries(tool.directives ?? {}));
  const paths = directives.size > 0 ? roots.map(({ path }) => path) : [];
  return withImports(paths, folder.survey.resolver).flatMap((path): [Host, Entry][] => {
    const directive = directiveOf(path) ?? '';
    const host = directives.get(directive);
    return host
      ? [[host, { path, reason: `${tool.name}: a "${directive}" module`, calls: 'all', loading: 'bundled' }]]
      : [];
  });
}

function globalsOf({ globals = [], globalsLike }: Tool, folder: PackageFolder): readonly string[] {
  if (!globalsLike) return globals;
  return [...globals, ...namesIn(folder.glob([`**/*.${SCRIPT}`, '**/*.vue'], BUILT_FILES), globalsLike)];
}

/** A compiled template looks for such a name in its component, so what one mentions counts as called. */
function withTemplateCalls(entry: Entry, mentioned: ReadonlySet<string>): Entry {
  const calls = entry.isAutoImported ? declaredExports(entry.path).filter((name) => mentioned.has(name)) : [];
  return calls.length > 0 ? { ...entry, calls } : entry;
}

/** Each page and each main script starts by itself. All else that a tool has in a host runs together. */
function launchesOf(tool: Tool, folder: PackageFolder): ToolLaunch[] {
  const groups = new Map<string, { host: Host; entries: Entry[]; isLibrary: boolean }>();
  const add = (host: Host, entries: readonly Entry[], isLibrary: boolean): void => {
    const main = entries.at(-1);
    if (!main) return;
    const isApart = isPage(main.path) || (host === 'node' && !main.calls && !main.isAutoImported);
    const key = `${host} ${isLibrary} ${isApart ? main.path : ''}`;
    groups.set(key, { host, isLibrary, entries: [...(groups.get(key)?.entries ?? []), ...entries] });
  };
  for (const build of buildsOf(tool, folder)) {
    for (const rule of tool.rules) {
      const hosts = build.hostsOf(rule);
      for (const entries of hosts.length > 0 ? build.entries(rule) : [])
        for (const host of hosts) add(host, entries, build.isLibrary);
    }
    for (const path of build.glob(tool.unread ?? []))
      folder.survey.notUnderstood(
        `the routes of ${tool.name} in ${folder.survey.nameOf(dirname(path))} that are no scripts`,
      );
  }
  const roots = [...groups.values()].flatMap(({ entries }) => entries);
  for (const [host, entry] of directedEntries(tool, folder, roots)) add(host, [entry], false);
  const mentioned = wordsInTemplates(folder.glob(tool.templates ?? [], BUILT_FILES));
  const surroundings = {
    provided: tool.provided,
    globals: groups.size > 0 ? globalsOf(tool, folder) : [],
    gaps: tool.gap ? [`what ${tool.name} does ${tool.gap}`] : [],
  };
  return [...groups.values()].map((group) => ({
    ...group,
    ...surroundings,
    tool,
    folder: folder.path,
    entries: merged(group.entries).map((entry) => withTemplateCalls(entry, mentioned)),
  }));
}

/** What the package's tool chains run. One that is seen and not understood is noted in the survey. */
export function toolLaunches(folder: PackageFolder): ToolLaunch[] {
  const { survey } = folder;
  const place = folder.path === survey.root ? '' : ` in ${survey.nameOf(folder.path)}`;
  const launches: ToolLaunch[] = [];
  for (const tool of TOOLS) {
    if (launches.some((each) => each.tool.replaces?.includes(tool.name)) || !folder.shows(tool)) continue;
    const found = launchesOf(tool, folder);
    const isExpected = !tool.isOptional || (!!tool.gap && folder.commands(tool.commands).length > 0);
    if (found.length === 0 && isExpected && launches.length === 0)
      survey.notUnderstood(`what ${tool.name} runs${place}, of which no entry was found`);
    // Two tools that name one file, as Nest and its webpack config do, start one program.
    const isNew = ({ host, entries }: Launch): boolean => {
      const known = entriesOf(launches.filter((each) => each.host === host || !entries[0].calls));
      return entries.some(({ path }) => !known.some((entry) => entry.path === path));
    };
    launches.push(...found.filter(isNew));
  }
  for (const { name } of UNKNOWN_TOOLS.filter((tool) => folder.shows(tool)))
    survey.notUnderstood(`what ${name} runs${place}, a tool chain that Contour does not know`);
  return launches;
}
