import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import { InputError } from '../../frontend/input-error.ts';
import { ramda } from '../../frontend/lazy-require.ts';
import type { BatchJob, Collect } from './jobs.ts';
import { unlessAborted, type QueueAccess } from './redis.ts';
import { failedRow, type BatchRow } from './rows.ts';
import { deadlyRow } from './runner.ts';

const POLL_MS = 200;
const JOBS_PER_REQUEST = 500;

/** How long a row waits in the queue for a batch that has been interrupted. */
const KEPT = { age: 7 * 24 * 60 * 60 };

/** How long a batch waits before it says that it has no worker. */
const PATIENCE_MS = 3000;

export interface QueueListeners {
  readonly onWarning?: (message: string) => void;
  readonly signal?: AbortSignal;
}

function rowFrom({ failedReason, returnvalue }: Job<BatchJob, BatchRow>, job: BatchJob): BatchRow {
  if (returnvalue) return returnvalue;
  return /stalled/.test(failedReason) ? deadlyRow(job) : failedRow(job, 'crashed', `internal error: ${failedReason}`);
}

/**
 * The jobs of one batch in a queue. Adding a job that is there changes nothing, and a job is removed only once its row
 * has been kept, so the batch may be interrupted at any point.
 */
class QueuedBatch {
  /** By id. */
  readonly #pending: Map<string, BatchJob>;
  readonly #prefix: string;

  constructor(
    private readonly queue: Queue<BatchJob, BatchRow>,
    id: string,
    jobs: readonly BatchJob[],
    private readonly collect: Collect,
    private readonly listeners: QueueListeners,
  ) {
    this.#prefix = `${id}-`;
    this.#pending = new Map(jobs.map((job) => [this.#prefix + job.key, job]));
  }

  async run(): Promise<void> {
    const { signal, onWarning } = this.listeners;
    await this.#addPending();
    let quietSince: number | undefined = performance.now();
    while (this.#pending.size > 0) {
      await sleep(POLL_MS, undefined, { signal });
      const isIdle = (await this.queue.getJobCountByTypes('waiting', 'active', 'prioritized')) === 0;
      if ((await this.#collectFinished()) > 0) quietSince = performance.now();
      // A server that restarts may come back empty.
      if (isIdle) await this.#addPending();
      if (quietSince === undefined || performance.now() - quietSince < PATIENCE_MS) continue;
      const isServed = await this.#hasWorkers();
      if (!isServed) onWarning?.('no worker of this version serves the queue; start one with `contour worker`');
      quietSince = isServed ? performance.now() : undefined;
    }
  }

  /** Some hosted servers do not list their clients. */
  async #hasWorkers(): Promise<boolean> {
    return (await this.queue.getWorkersCount().catch(() => 1)) > 0;
  }

  async #addPending(): Promise<void> {
    for (const chunk of ramda('splitEvery')(JOBS_PER_REQUEST, [...this.#pending])) {
      const optionsOf = (jobId: string): object => ({ jobId, removeOnComplete: KEPT, removeOnFail: KEPT });
      await this.queue.addBulk(chunk.map(([id, job]) => ({ name: 'analyze', data: job, opts: optionsOf(id) })));
    }
  }

  /** Gives how many jobs it found. */
  async #collectFinished(): Promise<number> {
    const ids = (await this.queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) =>
      id.startsWith(this.#prefix),
    );
    for (const chunk of ramda('splitEvery')(JOBS_PER_REQUEST, ids)) {
      const finished = await Promise.all(chunk.map((id) => this.queue.getJob(id)));
      for (const [index, id] of chunk.entries()) {
        const [job, queued] = [this.#pending.get(id), finished[index]];
        if (!job || !queued) continue;
        this.listeners.signal?.throwIfAborted();
        this.collect(job, rowFrom(queued, job));
        this.#pending.delete(id);
      }
      await Promise.all(chunk.map((id) => this.queue.remove(id)));
    }
    return ids.length;
  }
}

/** Has the workers of a queue run the jobs. When the signal fires, they go on; the same `id` finds their rows again. */
export async function runOnQueue(
  jobs: readonly BatchJob[],
  { bullmq, connection, name }: QueueAccess,
  id: string,
  collect: Collect,
  listeners: QueueListeners,
): Promise<void> {
  const queue = new bullmq.Queue<BatchJob, BatchRow>(name, { connection });
  // The connection reports its own loss.
  queue.on('error', () => {});
  try {
    await unlessAborted(new QueuedBatch(queue, id, jobs, collect, listeners).run(), listeners.signal);
  } catch (error) {
    const { name: kind, message } = error as Error;
    throw kind === 'ReplyError' ? new InputError(`the queue's server refused a command: ${message}`) : error;
  }
}
