// Test files, with what their runner gives them.
import { resolve } from 'node:path';
import { isFile, isFolder } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/resolver.ts';
import { fromJson, type StaticValue } from '../syntax/static-value.ts';
import { commandsOf } from './commands.ts';
import { readToolConfig, textsAt } from './config-files.ts';
import { BUILT_FILES, SCRIPT } from './conventions/layout.ts';
import { IMITATED_BROWSER, PLAIN_TESTS, TEST_RUNNERS, type TestRunner } from './conventions/platforms.ts';
import { PRELOAD_FLAGS } from './conventions/scripts.ts';
import { PackageFolder, isCode } from './package-folder.ts';
import type { Entry, Launch } from './plan.ts';
import { flagValues, operandsOf } from './shell.ts';
import { textOf } from './source-texts.ts';
import { workspaceRoot } from './workspaces.ts';

const SETUP_FLAGS = [...PRELOAD_FLAGS, '--file'];
const VALUE_FLAGS = [...SETUP_FLAGS, '--config', '-c', '--reporter', '-R', '--loader', '--exclude', '--ignore'];
const IGNORED = ['**/{fixtures,__fixtures__}/**', ...BUILT_FILES];

function configOf(runner: TestRunner, folder: PackageFolder): StaticValue {
  const path = folder.first(runner.configs ?? []);
  return path ? unlessBroken(() => readToolConfig(path, folder.path)) : fromJson(folder.manifest[runner.commands![0]]);
}

function filesMatching(patterns: readonly string[], folder: PackageFolder): string[] {
  const local = patterns.map((pattern) => pattern.replace('<rootDir>/', ''));
  const isThere = (name: string): boolean => isFile(resolve(folder.path, name));
  const globs = local.filter((name) => !isThere(name));
  const deep = globs.map((name) =>
    isFolder(resolve(folder.path, name)) ? `${name.replace(/\/$/, '')}/**/*.${SCRIPT}` : name,
  );
  const named = local.filter(isThere).flatMap((name) => folder.file(name) ?? []);
  return [...new Set([...named, ...folder.glob(deep, IGNORED).filter(isCode)])];
}

function launchOf(runner: TestRunner, folder: PackageFolder, given?: readonly string[]): Launch {
  const { name, globals, provided, testsAt, setupAt, environmentAt } = runner;
  const config = configOf(runner, folder);
  const lines = [...folder.scripts].flatMap(([script, line]) => (/^test/.test(script) ? line : []));
  const commands = lines.flatMap((line) => commandsOf(line, folder.path));
  const words = commands.flatMap((command) => (runner.commands!.includes(command.name) ? command.words : []));
  const choices = [operandsOf(words, VALUE_FLAGS), textsAt(config, testsAt), runner.tests];
  const tests =
    given ?? choices.map((patterns) => filesMatching(patterns, folder)).find((found) => found.length > 0) ?? [];
  const setup = [...flagValues(words, SETUP_FLAGS), ...textsAt(config, setupAt), ...(runner.setup ?? [])].flatMap(
    (each) => folder.file(each.replace('<rootDir>/', '')) ?? [],
  );
  const entry =
    (role: string) =>
    (path: string): Entry => ({ path, reason: `${name}: ${role}`, loading: 'imported' });
  const environment = [
    ...words,
    ...textsAt(config, environmentAt ? [environmentAt] : []),
    ...commands.map((each) => each.name),
  ];
  const isPage = environment.some((text) => IMITATED_BROWSER.test(text));
  const entries = [
    ...setup.map(entry('it runs before the tests')),
    ...tests.filter((path) => !setup.includes(path)).map(entry('a test')),
  ];
  return {
    host: isPage ? 'browser' : 'node',
    folder: folder.path,
    entries: tests.length > 0 ? entries : [],
    globals: isPage ? [...globals, 'process', 'global'] : globals,
    provided,
  };
}

const runnersOf = (folder: PackageFolder): TestRunner[] =>
  TEST_RUNNERS.filter((runner) => folder.shows({ ...runner, configs: runner.configs?.slice(0, 1) }));

/** The tests of each runner that the package or its workspace uses, or else those that are plain programs. */
export function testLaunches(folder: PackageFolder, workspace: PackageFolder): Launch[] {
  const runners = [runnersOf(folder), runnersOf(workspace)].find((found) => found.length > 0) ?? [PLAIN_TESTS];
  return runners.map((runner) => launchOf(runner, folder)).filter(({ entries }) => entries.length > 0);
}

const CALLS_A_RUNNER = /^\s*(describe|it|test|suite|context)(\.\w+)*\s*[(`]/m;
const IS_ITS_OWN_RUNNER = /\bfunction\s+(describe|it|test)\b|\b(describe|it|test)\s*=\s*(async\b|function\b|\()/;

/** Empty unless the file is a test of a runner's. */
export function launchOfTest(path: string, folder: PackageFolder): Launch[] {
  const text = textOf(path);
  if (!CALLS_A_RUNNER.test(text) || IS_ITS_OWN_RUNNER.test(text)) return [];
  const workspace = unlessBroken(() => new PackageFolder(workspaceRoot(folder.path), folder.survey)) ?? folder;
  return [...runnersOf(folder), ...runnersOf(workspace)].slice(0, 1).map((runner) => launchOf(runner, folder, [path]));
}
