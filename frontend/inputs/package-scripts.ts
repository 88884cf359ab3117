import { dirname, join } from 'node:path';
import type * as TinyGlobby from 'tinyglobby';
import { RUNNERS, RUNNER_VALUE_FLAGS, PRELOAD_FLAGS, START_SCRIPTS } from '../bundling/conventions.ts';
import { lazyRequire } from '../lazy-require.ts';
import { readDataText } from '../syntax/decode.ts';
import { readJsonObject, stringsAt } from '../syntax/json.ts';
import { isDependency, isFile } from './file-system.ts';
import type { Resolver } from './resolver.ts';

const wordsOf = (command: string): string[] => command.split(/[\s"'=]+/).filter(Boolean);

/** The modules that a runner is told to preload, and then its script. */
function runnerOperands(words: readonly string[]): string[] {
  const start = words.findIndex((word) => RUNNERS.includes(word));
  const operands: string[] = [];
  for (let i = start + 1; start >= 0 && i < words.length; i++) {
    if (PRELOAD_FLAGS.includes(words[i]))
      operands.push(...words.slice(++i, i + 1).filter((each) => each.startsWith('.')));
    else if (RUNNER_VALUE_FLAGS.includes(words[i])) i++;
    else if (!words[i].startsWith('-') && words[i] !== 'watch' && !RUNNERS.includes(words[i]))
      return [...operands, words[i]];
  }
  return [];
}

/** The files that a package's first start script runs. A compiled file that has not been built stands for its source. */
export function startedFiles(manifestPath: string, resolver: Resolver, onlyStart = false): string[] {
  const manifest = readJsonObject(manifestPath);
  const commands = (onlyStart ? ['start'] : START_SCRIPTS).flatMap((name) => stringsAt(manifest, 'scripts', name));
  const resolved = (operand: string): string[] => {
    const found = resolver.resolve(`./${operand}`, manifestPath, 'require');
    return found.kind === 'file' && !isDependency(found.path.slice(dirname(manifestPath).length)) ? [found.path] : [];
  };
  for (const command of onlyStart ? commands : [...commands, 'server.js']) {
    const run = command.split(/&&|[;|&]/).flatMap((part) => runnerOperands(wordsOf(part)).flatMap(resolved));
    if (run.length > 0) return run;
    // A runner that is not known still names its script. The other scripts are as often those of a build tool.
    const named = wordsOf(command).filter((word) => /\.[cm]?[jt]sx?$/i.test(word) && !/\.config\./.test(word));
    const isStart = command === 'server.js' || stringsAt(manifest, 'scripts', 'start').includes(command);
    const files = isStart ? named.filter((word) => isFile(join(dirname(manifestPath), word))).flatMap(resolved) : [];
    if (files.length > 0) return files;
  }
  return [];
}

/** The patterns under `packages:`, which is all that is needed of the YAML. */
function pnpmPatterns(path: string): string[] {
  const list = isFile(path) ? /^packages:.*\n((?:(?:[ \t-#].*)?\r?\n?)*)/m.exec(readDataText(path))?.[1] : undefined;
  return [...(list ?? '').matchAll(/^\s*-\s*["']?([^"'#\s]+)/gm)].map(([, pattern]) => pattern);
}

/** The package.json files of the members of an npm, Yarn or pnpm workspace. */
export function workspaceMembers(manifestPath: string): string[] {
  const [manifest, cwd] = [readJsonObject(manifestPath), dirname(manifestPath)];
  const patterns = [
    ...stringsAt(manifest, 'workspaces'),
    ...stringsAt(manifest, 'workspaces', 'packages'),
    ...pnpmPatterns(join(cwd, 'pnpm-workspace.yaml')),
  ].map((pattern) => `${pattern.replace(/\/$/, '')}/package.json`);
  if (patterns.length === 0) return [];
  const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
  const found = globSync(patterns, { cwd, ignore: ['**/node_modules/**'] }).map((name) => join(cwd, name));
  return found.filter((path) => path !== manifestPath).sort();
}
