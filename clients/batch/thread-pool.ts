import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { InputError } from '../../frontend/input-error.ts';
import type { Config } from '../../tuner/config/index.ts';
import { afterSeconds, GRACE_SECONDS, threadOptions, type Job, type Listeners, type Report } from '../job.ts';
import { JobFailure } from './rows.ts';
import type { Task, ThreadMessage } from './thread.ts';

const IDLE_MS = 30_000;

/** Putting a result together may take as long as the analysis was allowed to, or this long. */
const LEAST_SECONDS_TO_REPORT = 30;

const failureOf = (error: NodeJS.ErrnoException): JobFailure =>
  error.code === 'ERR_WORKER_OUT_OF_MEMORY'
    ? new JobFailure('out-of-memory', 'memory ran out in a step that cannot be interrupted')
    : new JobFailure('crashed', `internal error: ${error.message}`);

/** Runs jobs as `runJob` does, but in threads that are kept. A thread that fails, hangs or is stopped is replaced. */
export class ThreadPool {
  /** By memory budget, since the heap of a thread is sized when it starts. */
  readonly #pools = new Map<number, Piscina<Task, ThreadMessage>>();

  constructor(private readonly maxThreads: number) {}

  /** Rejects with an InputError, a JobFailure or the signal's reason. */
  async run(job: Job, listeners: Listeners): Promise<Report> {
    const { signal } = listeners;
    signal?.throwIfAborted();
    const { port1: ours, port2: port } = new MessageChannel();
    const endThread = new AbortController();
    let watchdog: NodeJS.Timeout | undefined;
    let abort = (): void => {};
    try {
      return await new Promise<Report>((resolve, reject) => {
        const allow = (seconds: number): void => {
          clearTimeout(watchdog);
          const hung = (): void => reject(new JobFailure('hung', 'time ran out in a step that cannot be interrupted'));
          watchdog = afterSeconds(seconds, hung);
        };
        const receive = (message: ThreadMessage): void => {
          switch (message.kind) {
            case 'started':
              return allow(job.config.budget.seconds + GRACE_SECONDS);
            case 'progress':
              return listeners.onProgress?.(message.progress);
            case 'analyzed':
              allow(Math.max(job.config.budget.seconds, LEAST_SECONDS_TO_REPORT));
              return listeners.onAnalyzed?.(message.ending);
            case 'report':
              return resolve(message.report);
            case 'input-error':
              return reject(new InputError(message.message));
          }
        };
        abort = (): void => reject(signal?.reason as Error);
        signal?.addEventListener('abort', abort);
        ours.on('message', receive);
        this.#poolFor(job.config)
          .run({ job, port }, { transferList: [port], signal: endThread.signal })
          .then(receive, (error: Error) => reject(failureOf(error)));
      });
    } finally {
      clearTimeout(watchdog);
      signal?.removeEventListener('abort', abort);
      ours.removeAllListeners('message').close();
      // A thread whose task has returned no longer listens to this.
      endThread.abort();
    }
  }

  /** Does not wait, since a thread may be stuck in a system call. */
  close(): void {
    for (const pool of this.#pools.values()) void pool.destroy();
    this.#pools.clear();
  }

  #poolFor(config: Config): Piscina<Task, ThreadMessage> {
    let pool = this.#pools.get(config.budget.megabytes);
    if (pool) return pool;
    const script = import.meta.url.endsWith('.ts') ? './thread-from-source.mjs' : './thread.js';
    const { execArgv, resourceLimits } = threadOptions(config);
    pool = new Piscina({
      filename: new URL(script, import.meta.url).href,
      minThreads: 0,
      maxThreads: this.maxThreads,
      idleTimeout: IDLE_MS,
      atomics: 'disabled',
      recordTiming: false,
      execArgv,
      resourceLimits,
    });
    // An idle thread that dies takes no job with it.
    pool.on('error', () => {});
    this.#pools.set(config.budget.megabytes, pool);
    return pool;
  }
}
