import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer } from 'node:net';
import { COMMAND } from '../support/command.ts';
import { workspace } from '../support/workspace.ts';

export const withoutTimes = (rows) => rows.map((row) => ({ ...row, seconds: null }));

const started = new Set();
process.on('exit', () => started.forEach((child) => child.kill('SIGKILL')));

function start(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { cwd });
  started.add(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const ended = once(child, 'close').then(([status, signal]) => ({ ending: signal ?? status, output }));
  const stop = (signal) => (child.kill(signal), ended);
  return { child, ended, stop };
}

export const contour = (folder: string, ...args: string[]) => start(process.execPath, [...COMMAND, ...args], folder);

/** A port of this machine that nothing listens on. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A server on loopback that keeps nothing on disk. */
export async function startRedis(program: string, port: number, ...settings: string[]) {
  const server = start(program, ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '', ...settings], workspace({}));
  await new Promise((resolve, reject) => {
    server.child.stdout.on('data', (chunk) => /Ready to accept/.test(chunk) && resolve());
    void server.ended.then(({ output }) => reject(new Error(output)));
  });
  return { url: `redis://127.0.0.1:${port}`, stop: () => server.stop('SIGKILL') };
}

/** Puts a pipe in place of the file, so that the first job to read it stops there. Later ones find the file again. */
export function trap(path: string): () => Promise<{ close(): Promise<void> }> {
  renameSync(path, `${path}.real`);
  execFileSync('mkfifo', [path]);
  return async () => {
    // Opening a pipe waits for its reader.
    const writer = await open(path, 'w');
    renameSync(`${path}.real`, path);
    return writer;
  };
}
