import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { corpusPath, type Program } from './programs.ts';

const RECORDING_SECONDS = 300;

/** Others, such as `DEBUG` or `NODE_ENV`, would make a run depend on who records it. */
const INHERITED_VARIABLES = ['PATH', 'HOME', 'TMPDIR'];

export const tracePath = (name: string): string => corpusPath('.traces', `${name}.trace`);

/** A hash of what decides the program's run. Its side does not, so it keeps its trace when it moves. */
export function fingerprint({ name, entry, args, env, actions }: Program, corpus: string): string {
  const ownFiles = readdirSync(join(corpus, name), { recursive: true, encoding: 'utf8' })
    .map((file) => join(name, file))
    .filter((file) => statSync(join(corpus, file)).isFile())
    .sort();
  const hash = createHash('sha256').update(JSON.stringify([entry, args, env, actions]));
  for (const file of ['package-lock.json', 'tsconfig.json', ...ownFiles]) {
    hash.update(`\0${file}\0`).update(readFileSync(join(corpus, file)));
  }
  return hash.digest('hex');
}

function record({ name, entry, args = [], env, actions }: Program, cli: string, scratch: string): void {
  const actionsFile = join(scratch, 'actions.json');
  if (actions) writeFileSync(actionsFile, JSON.stringify(actions));
  const flags = ['--output', tracePath(name), ...(actions ? ['--actions', actionsFile] : [])];
  const inherited = Object.fromEntries(INHERITED_VARIABLES.map((key) => [key, process.env[key]]));
  const { status, stderr, error } = spawnSync(process.execPath, [cli, 'trace', entry, ...flags, '--', ...args], {
    cwd: corpusPath(name),
    env: { ...inherited, TZ: 'UTC', ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: RECORDING_SECONDS * 1000,
  });
  if (error || status !== 0) {
    // The trace of a run that broke off is too easy to match.
    rmSync(tracePath(name), { force: true });
    throw new Error(`${name} could not be recorded: ${error?.message ?? stderr}`);
  }
  console.error(`${name}: ${stderr.trim()}`);
}

/** Records the program, unless its trace is of the present files and settings. */
export function updateTrace(program: Program, cli: string, scratch: string): void {
  const stamp = corpusPath('.traces', `${program.name}.fingerprint`);
  const current = fingerprint(program, corpusPath());
  if (existsSync(tracePath(program.name)) && existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  mkdirSync(corpusPath('.traces'), { recursive: true });
  rmSync(stamp, { force: true });
  record(program, cli, scratch);
  writeFileSync(stamp, current);
}
