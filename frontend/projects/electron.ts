import { OUTPUT_FOLDERS } from './conventions/layout.ts';
import { ELECTRON, TEST_FILES } from './conventions/platforms.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Entry, Launch } from './plan.ts';
import { operandsOf } from './shell.ts';
import { hasCode, namesIn, textOf, withImports } from './source-texts.ts';
import { isOutput } from './unbuilt.ts';

function mainOf(folder: PackageFolder): string | undefined {
  const operands = folder
    .commands(['electron'])
    .flatMap(({ words }) => operandsOf(words, ['-r', '--require']).slice(0, 1));
  const named = [...operands, '.'].map((name) => folder.file(name)).find(Boolean);
  return named && !isOutput(named, folder.path) ? named : (folder.first(ELECTRON.mains) ?? named);
}

/** The main process, the preload scripts and each page of an Electron application. Empty for any other package. */
export function electronLaunches(folder: PackageFolder): Launch[] {
  const main = folder.shows(ELECTRON.signs) ? mainOf(folder) : undefined;
  const sources = main ? withImports([main], folder.survey.resolver) : [];
  if (!main || !sources.some((path) => /["']electron(\/main)?["']/.test(textOf(path)))) return [];
  const ignored = [
    ...TEST_FILES,
    '{test,tests,docs,coverage,release}/**',
    ...OUTPUT_FOLDERS.map((name) => `${name}*/**`),
  ];
  const find = (patterns: readonly string[]): string[] =>
    folder.glob(
      patterns,
      ignored.filter((each) => !each.startsWith('lib')),
    );
  const preloads = find(ELECTRON.preloads).filter((path) => !sources.includes(path));
  const pages = find(ELECTRON.pages).filter(hasCode);
  const entry = (path: string, role: string, loading?: Entry['loading']): Entry => ({
    path,
    reason: `Electron: ${role}`,
    loading,
  });
  const common = {
    folder: folder.path,
    provided: ELECTRON.provided,
    gaps: ['what Electron passes between its processes'],
  };
  const hasRequire = sources.some(
    (path) => !/contextBridge|preload/.test(textOf(path)) || /nodeIntegration/.test(textOf(path)),
  );
  const exposed = namesIn(withImports(preloads, folder.survey.resolver), ELECTRON.exposed);
  const renderer = { ...common, host: 'browser', hasRequire, globals: [...exposed, ...ELECTRON.nodeGlobals] } as const;
  const scripts = pages.length > 0 ? [] : find(ELECTRON.renderers);
  return [
    {
      ...common,
      host: 'node',
      globals: namesIn(sources, ELECTRON.defined),
      entries: [entry(main, 'the main process')],
    },
    ...preloads.map((path) => ({ ...renderer, entries: [entry(path, 'a preload script', 'imported')] })),
    ...pages.map((path) => ({ ...renderer, entries: [entry(path, 'a page')] })),
    ...scripts.map((path) => ({ ...renderer, entries: [entry(path, 'the script of a page', 'bundled')] })),
  ];
}
