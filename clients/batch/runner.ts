import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../frontend/input-error.ts';
import { forThisMachine } from '../../tuner/config/index.ts';
import type { Job } from '../job.ts';
import { rounded } from '../metrics.ts';
import { runPrograms } from '../projects/runs.ts';
import { Race } from '../race.ts';
import type { BatchJob } from './jobs.ts';
import { failedRow, JobFailure, rowOf, type BatchRow } from './rows.ts';
import { ThreadPool } from './thread-pool.ts';

/** How often a job may have been running when its process died, before it is given up. */
export const MOST_DEATHS = 2;

export const deadlyRow = (job: BatchJob): BatchRow =>
  failedRow(job, 'crashed', `the process died ${MOST_DEATHS + 1} times while it ran this job`);

const WANTS = { progress: false, contour: false, profile: false, details: true };

/** `auto` races two analyses on a slow subject. */
const THREADS_PER_JOB = 2;

/** A message starts with a path as seen from the working folder, which is not the same for every worker. */
function withAbsolutePath(message: string, { entries }: BatchJob): string {
  return message.replace(/^[^:]+(?=:)/, (shown) => {
    const path = resolve(shown);
    return entries.includes(path) || existsSync(path) ? path : shown;
  });
}

function rowOfError(job: BatchJob, error: Error): BatchRow {
  if (error instanceof InputError) return failedRow(job, 'bad-input', withAbsolutePath(error.message, job));
  if (error instanceof JobFailure) return failedRow(job, error.failure, error.message);
  return failedRow(job, 'crashed', `internal error: ${error.message}`);
}

/** Makes rows of jobs, in this process. */
export class Runner {
  readonly #threads: ThreadPool;
  readonly #running = new Set<Promise<unknown>>();
  /** Settles when the last job that wants the process to itself has ended. */
  #lastSuspect: Promise<unknown> = Promise.resolve();

  /** `workers` is how many jobs the caller runs at a time. */
  constructor(private readonly workers: number) {
    this.#threads = new ThreadPool(workers * THREADS_PER_JOB);
  }

  /**
   * Rejects only if the signal fires. A suspect, which was running when a process died, runs alone, so that it takes
   * no other job with it if it was the cause.
   */
  run(job: BatchJob, isSuspect: boolean, signal: AbortSignal, onStart?: () => void): Promise<BatchRow> {
    const turn = isSuspect ? Promise.all(this.#running) : this.#lastSuspect;
    const row = turn.then(() => this.#rowOf(job, signal, onStart));
    const ended: Promise<unknown> = row.catch(() => {}).then(() => this.#running.delete(ended));
    this.#running.add(ended);
    if (isSuspect) this.#lastSuspect = ended;
    return row;
  }

  close(): void {
    this.#threads.close();
  }

  async #rowOf(job: BatchJob, signal: AbortSignal, onStart?: () => void): Promise<BatchRow> {
    signal.throwIfAborted();
    onStart?.();
    const started = performance.now();
    const row = await this.#analyze(job, signal).catch((error: Error) => rowOfError(job, error));
    signal.throwIfAborted();
    return { ...row, seconds: rounded((performance.now() - started) / 1000, 3) };
  }

  async #analyze(batchJob: BatchJob, signal: AbortSignal): Promise<BatchRow> {
    const job: Job = { entries: batchJob.entries, config: forThisMachine(batchJob.config, this.workers), wants: WANTS };
    const run = this.#threads.run.bind(this.#threads);
    const { result } = await runPrograms(job, async (each) => {
      if (each.config.auto) return new Race(each, { signal }, run).run();
      return { result: (await run(each, { signal })).result!, contour: undefined, facts: undefined, profiles: [] };
    });
    return rowOf(batchJob, result);
  }
}
