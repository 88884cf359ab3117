import { setMaxListeners } from 'node:events';
import type { BatchJob, Collect } from './jobs.ts';
import type { Journal } from './journal.ts';
import { deadlyRow, MOST_DEATHS, Runner } from './runner.ts';

/** Runs the jobs in order, so many at a time. When the signal fires or a row cannot be kept, all of them stop. */
export async function runLocally(
  jobs: readonly BatchJob[],
  workers: number,
  journal: Journal,
  collect: Collect,
  signal: AbortSignal | undefined,
): Promise<void> {
  const runner = new Runner(workers);
  const failure = new AbortController();
  const stop = AbortSignal.any([failure.signal, ...(signal ? [signal] : [])]);
  setMaxListeners(0, stop);

  const runOne = async (job: BatchJob): Promise<void> => {
    const { key } = job;
    const deaths = journal.deathsOf(key);
    if (deaths > MOST_DEATHS) return collect(job, deadlyRow(job));
    try {
      collect(job, await runner.run(job, deaths > 0, stop, () => journal.add({ kind: 'started', key })));
    } finally {
      if (!journal.rows.has(key) && journal.deathsOf(key) > deaths) journal.add({ kind: 'stopped', key });
    }
  };
  const pending = jobs.values();
  const drain = async (): Promise<void> => {
    for (const job of pending) await runOne(job);
  };
  await Promise.all(Array.from({ length: workers }, () => drain().catch((error) => failure.abort(error))));
  runner.close();
  stop.throwIfAborted();
}
