import { once, setMaxListeners } from 'node:events';
import { InputError } from '../../frontend/input-error.ts';
import type { BatchRow } from './rows.ts';
import { workerCount } from './worker-count.ts';
import type { BatchJob } from './jobs.ts';

export interface ServeOptions {
  /** How many jobs run at a time. By default, one for each core. */
  readonly workers?: number;
  /** The seconds after which the jobs of a worker that has died go to another. */
  readonly lease?: number;
  /** Has it finish the jobs that it has started, and take no more. */
  readonly signal?: AbortSignal;
  /** Called once it is connected. */
  readonly onReady?: () => void;
  readonly onStart?: (job: Pick<BatchRow, 'subject' | 'analyzer'>) => void;
  readonly onRow?: (row: BatchRow) => void;
  readonly onWarning?: (message: string) => void;
}

const LEASE_SECONDS = { least: 1, usual: 30, most: 3600 };

/** Runs the jobs of the batches on a queue, until the signal fires. Rejects with an InputError if it cannot connect. */
export async function serveQueue(url: string, options: ServeOptions = {}): Promise<void> {
  const { lease = LEASE_SECONDS.usual, signal = new AbortController().signal, onStart, onRow, onWarning } = options;
  const concurrency = workerCount(options.workers);
  if (!(lease >= LEASE_SECONDS.least && lease <= LEASE_SECONDS.most)) {
    throw new InputError(`--lease: expected ${LEASE_SECONDS.least} to ${LEASE_SECONDS.most} seconds`);
  }
  const [{ connect }, { Runner, MOST_DEATHS }] = await Promise.all([import('./redis.ts'), import('./runner.ts')]);
  const { bullmq, connection, name } = await connect(url, onWarning);
  const runner = new Runner(concurrency);
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);
  const leaseMs = Math.round(lease * 1000);
  const worker = new bullmq.Worker<BatchJob, BatchRow>(
    name,
    async ({ data: job, stalledCounter }) => {
      const row = await runner.run(job, stalledCounter > 0, ending.signal, () => onStart?.(job));
      onRow?.(row);
      return row;
    },
    { connection, concurrency, lockDuration: leaseMs, stalledInterval: leaseMs, maxStalledCount: MOST_DEATHS },
  );
  // The connection reports its own loss, which makes every command fail.
  worker.on('error', ({ message }) => connection.status === 'ready' && onWarning?.(message));
  try {
    options.onReady?.();
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    // Without a server, a row has nowhere to go.
    await worker.close(connection.status !== 'ready');
    ending.abort();
    runner.close();
    connection.disconnect();
  }
}
