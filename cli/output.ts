import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, describeFileError, displayPath } from '../frontend/input-error.ts';
import { printable } from './formats/escape.ts';

/** Writes to standard error. A message may quote the analyzed program. */
export function report(level: 'error' | 'warning', message: string): void {
  for (const line of message.split('\n')) process.stderr.write(`${level}: ${printable(line)}\n`);
}

const cannotWrite = (path: string, error: unknown): InputError =>
  new InputError(`cannot write ${displayPath(path)}: ${describeFileError(error)}`);

function attempt<T>(path: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

export const isStandardOutput = (path: string): boolean => path === '-' || path === '/dev/stdout';

const identity = (path: string): string => (fs.existsSync(path) ? fs.realpathSync(path) : path);

/** Fails before the analysis rather than after it, and keeps a slip of the shell from replacing an input. */
export function checkOutput(path: string | undefined, inputs: readonly (string | undefined)[]): void {
  if (path === undefined || isStandardOutput(path)) return;
  attempt(path, () => {
    if (path === '') throw new Error('the file name is empty');
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error('it is a folder, not a file');
    fs.accessSync(existing ? path : dirname(path), fs.constants.W_OK);
    if (existing?.isFile() && inputs.some((input) => input && identity(input) === identity(path))) {
      throw new Error('it is an input of this run');
    }
  });
}

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `cleanUp` when `task` ends, or when a signal ends the process first. */
async function cleaningUp(cleanUp: () => void, task: () => Promise<void>): Promise<void> {
  const finish = (): void => {
    cleanUp();
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    finish();
    process.kill(process.pid, signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);
  try {
    await task();
  } finally {
    finish();
  }
}

/** A reader sees the old file or the whole new one. Devices and pipes cannot be replaced, and are written to. */
async function replaceFile(path: string, text: string | Uint8Array): Promise<void> {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return fs.promises.writeFile(path, text);
  const target = identity(path);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  const removeTemporary = (): void => fs.rmSync(temporary, { force: true });
  await cleaningUp(removeTemporary, async () => {
    // Made at once, and then only opened, so that no write in progress can bring it back after it is removed.
    fs.writeFileSync(temporary, '', { mode: existing?.mode });
    await fs.promises.writeFile(temporary, text, { flag: 'r+' });
    fs.renameSync(temporary, target);
  });
}

function writeStandardOutput(text: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      // A reader such as `head` has had all that it wants.
      if (!error || error.code === 'EPIPE') resolve();
      else reject(new InputError(`cannot write to standard output: ${describeFileError(error)}`));
    });
  });
}

/** Writes to a file, whole or not at all, or to standard output. */
export async function writeOutput(path: string | undefined, text: string | Uint8Array): Promise<void> {
  if (path === undefined || isStandardOutput(path)) return writeStandardOutput(text);
  await replaceFile(path, text).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw cannotWrite(path, error);
  });
}
