import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** A trial that leaves a server or a timer behind is ended after this long. */
const SECONDS_TO_RUN = 2;
const SECONDS_TO_KILL = 30;

/** It takes what it needs before the trial can replace that, and writes each touch at once, in case of a crash. */
const recorder = (log: string): string => `
  const { openSync, writeSync } = require('node:fs');
  const [log, exit] = [openSync(${JSON.stringify(log)}, 'a'), process.reallyExit];
  const seen = new Set();
  globalThis.recordTouch = (touch) => void (seen.has(touch) || (seen.add(touch), writeSync(log, touch + '\\n')));
  setImmediate(() => setTimeout(() => exit(0), ${SECONDS_TO_RUN * 1000}).unref());
`;

/** Runs a trial in its folder. How it ends does not matter. */
export async function runInNode(executable: string, path: string): Promise<number[]> {
  const cwd = dirname(path);
  const [preload, log] = [join(cwd, 'recorder.cjs'), join(cwd, 'touches.log')];
  writeFileSync(preload, recorder(log));
  await new Promise((resolve) => {
    const options = {
      cwd,
      env: { PATH: process.env.PATH },
      timeout: SECONDS_TO_KILL * 1000,
      killSignal: 'SIGKILL',
    } as const;
    execFile(executable, ['--require', preload, path], options, resolve).stdin?.end();
  });
  if (!existsSync(log)) throw new Error(`${executable} did not start`);
  return readFileSync(log, 'utf8').split('\n').filter(Boolean).map(Number);
}
