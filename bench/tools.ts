import { execFileSync, execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { benchPath, type Subject } from './subjects.ts';

export interface Tool {
  readonly name: string;
  /** After this long it is killed. */
  readonly seconds: number;
  readonly node: string;
  /** Tools that are timed side by side all write a call graph in Jelly's format, so that they do the same work. */
  args(subject: Subject, output: string): string[];
  /** Keep what it writes, as the measurement's `output`. */
  readonly keepsOutput?: boolean;
}

/** Contour ends by itself when its time is up, and then still has to write what it has. */
export const GRACE_SECONDS = 20;

export function installPackages(folder: string): void {
  const changed = (path: string): number => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed('node_modules/.package-lock.json') >= changed('package-lock.json')) return;
  execSync('npm ci --ignore-scripts', { cwd: folder, stdio: ['ignore', process.stderr, process.stderr] });
}

export function contour(cli: string, preset: string, seconds: number, set?: string): Tool {
  const flags = ['--preset', preset, '--timeout', String(seconds), ...(set ? ['--set', set] : [])];
  return {
    name: set ? `${preset} ${set}` : preset,
    seconds: seconds + GRACE_SECONDS,
    node: process.execPath,
    args: ({ entry }, output) => [cli, 'analyze', entry, ...flags, '--format', 'jelly', '--output', output],
  };
}

export function countWarnings(cli: string, { entry }: Subject, set?: string): string {
  const args = [cli, 'compare', entry, '--preset', 'baseline', '--format', 'json', ...(set ? ['--set', set] : [])];
  const { runs } = JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })) as {
    runs: { warnings: number }[];
  };
  return String(runs[0].warnings);
}

function node22(): string {
  if (parseInt(process.versions.node) >= 22) return process.execPath;
  const installed = benchPath(`node_modules/node-${process.platform}-${process.arch}/bin/node`);
  if (!existsSync(installed)) throw new Error('Jelly needs Node 22: run the benchmark with it, or pass --no-jelly');
  return installed;
}

export function jelly(flags: readonly string[], seconds: number): Tool {
  const main = benchPath('node_modules/@cs-au-dk/jelly/lib/main.js');
  return {
    name: ['Jelly', ...flags].join(' '),
    seconds,
    node: node22(),
    args: ({ scripts }, output) => [
      main,
      ...flags,
      '--no-tty',
      '--basedir',
      '.',
      '--callgraph-json',
      output,
      ...scripts,
    ],
  };
}
