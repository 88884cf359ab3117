import { availableParallelism } from 'node:os';
import { InputError } from '../../frontend/input-error.ts';

const MOST_WORKERS = 1024;

/** By default, one for each core. */
export function workerCount(workers = availableParallelism()): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new InputError(`--workers: expected a whole number from 1 to ${MOST_WORKERS}`);
}
