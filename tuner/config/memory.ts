import { totalmem } from 'node:os';

/** A heap may grow to one and a half times its budget, and the thread that takes the result needs memory too. */
const SHARE_OF_ONE_JOB = 0.4;

/** Jobs that run at once seldom peak at once, so together they get more. */
const SHARE_OF_ALL_JOBS = 0.75;

/** With less, the models and a small program leave no room to analyze it. */
const LEAST_MEGABYTES = 256;

/** A run that needs more is flooding, and would only take the memory from everything else on the machine. */
const MOST_MEGABYTES = 4096;

/** The memory that this process may use. Without a limit, Node gives undefined, 0 or a huge number for it. */
export const machineMegabytes = (bytes = totalmem(), limit: number | undefined = process.constrainedMemory()): number =>
  Math.min(bytes, limit || Infinity) / 2 ** 20;

/** The memory budget of each of so many jobs that run at once, if their configs name none. */
export function defaultMegabytes(jobs = 1, machine = machineMegabytes()): number {
  const share = Math.min(SHARE_OF_ONE_JOB, SHARE_OF_ALL_JOBS / jobs);
  return Math.min(Math.max(Math.floor(machine * share), LEAST_MEGABYTES), MOST_MEGABYTES);
}
