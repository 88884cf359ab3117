import { BUILT_FILES } from './conventions/layout.ts';
import { ELECTRON, TEST_FILES } from './conventions/platforms.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Entry, Launch } from './plan.ts';
import { operandsOf } from './shell.ts';
import { hasCode, namesIn, textOf, withImports } from './source-texts.ts';
import { toolLaunches } from './tools.ts';
import { isOutput } from './unbuilt.ts';

function mainOf(folder: PackageFolder): string | undefined {
  const operands = folder
    .commands(['electron'])
    .flatMap(({ words }) => operandsOf(words, ['-r', '--require']).slice(0, 1));
  const named = [...operands, '.'].map((name) => folder.file(name)).find(Boolean);
  return named && !isOutput(named, folder.path) ? named : (folder.first(ELECTRON.mains) ?? named);
}

const entry = (path: string, role: string, loading?: Entry['loading']): Entry => ({
  path,
  reason: `Electron: ${role}`,
  loading,
});

/** The entries of each window: what a bundler builds for it, or else a page. */
function windowsOf(folder: PackageFolder, find: (patterns: readonly string[]) => string[]): (readonly Entry[])[] {
  const bundles = toolLaunches(folder).flatMap(({ host, entries }) => (host === 'browser' ? [entries] : []));
  const pages = find(ELECTRON.pages).filter(
    (path) => hasCode(path) && !bundles.flat().some((each) => each.path === path),
  );
  const windows = [...bundles, ...pages.map((path) => [entry(path, 'a page')])];
  return windows.length > 0
    ? windows
    : find(ELECTRON.renderers).map((path) => [entry(path, 'the script of a page', 'bundled')]);
}

/** The main process, the preload scripts and each window of an Electron application. Empty for any other package. */
export function electronLaunches(folder: PackageFolder): Launch[] {
  const { resolver } = folder.survey;
  const main = folder.shows(ELECTRON.signs) ? mainOf(folder) : undefined;
  const sources = main ? withImports([main], resolver) : [];
  const says = (pattern: RegExp): boolean => sources.some((path) => pattern.test(textOf(path)));
  if (!main || !says(ELECTRON.isImported)) return [];
  const find = (patterns: readonly string[]): string[] =>
    folder.glob(patterns, [...TEST_FILES, ...BUILT_FILES, ...ELECTRON.notSearched]);
  const preloads = find(ELECTRON.preloads).filter((path) => !sources.includes(path));
  const common = {
    folder: folder.path,
    provided: ELECTRON.provided,
    gaps: ['what Electron passes between its processes'],
  };
  const hasRequire = says(ELECTRON.asksForNode) || !says(ELECTRON.isolates);
  const globals = [
    ...namesIn(withImports(preloads, resolver), ELECTRON.exposed),
    ...(hasRequire ? ELECTRON.nodeGlobals : []),
  ];
  const inBrowser = { ...common, host: 'browser' } as const;
  return [
    {
      ...common,
      host: 'node',
      globals: namesIn(sources, ELECTRON.defined),
      entries: [entry(main, 'the main process')],
    },
    ...preloads.map((path) => ({
      ...inBrowser,
      globals: ELECTRON.nodeGlobals,
      entries: [entry(path, 'a preload script', 'imported')],
    })),
    ...windowsOf(folder, find).map((entries) => ({ ...inBrowser, hasRequire, globals, entries })),
  ];
}
