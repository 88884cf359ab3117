import { constants } from 'node:os';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../frontend/input-error.ts';

export const atLeast =
  (minimum: number) =>
  (text: string): number => {
    if (!/^\d+$/.test(text) || Number(text) < minimum) {
      throw new InvalidArgumentError(`Expected a whole number, ${minimum} or more.`);
    }
    return Number(text);
  };

export function pattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

/** Bad usage and bad input exit with 2, as they do for `contour`. */
export async function runCommand(command: Command): Promise<void> {
  // By default a signal would skip the handlers of `exit`, which remove the scratch folders.
  for (const signal of ['SIGINT', 'SIGTERM'] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  try {
    await command.exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2)).parseAsync();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    command.error(`error: ${error.message}`);
  }
}

const PROGRESS_INTERVAL_MS = 15_000;

/** Gives a function to call after each task, which now and then tells standard error how far the run is. */
export function progress(what: string, total: number): () => void {
  let done = 0;
  let last = performance.now();
  return () => {
    done++;
    if (performance.now() - last < PROGRESS_INTERVAL_MS) return;
    last = performance.now();
    console.error(`${what}: ${done} of ${total}`);
  };
}
