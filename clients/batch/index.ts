import { InputError } from '../../frontend/input-error.ts';
import { DEFAULT_PRESET } from '../../tuner/config/index.ts';
import { portableAnalyzersOf, type CompareOptions } from '../compare.ts';
import { jobsOf, type BatchJob, type Collect, type Subject } from './jobs.ts';
import { Journal } from './journal.ts';
import { hasResult, type BatchRow } from './rows.ts';
import { workerCount } from './worker-count.ts';

export interface BatchProgress {
  readonly total: number;
  readonly done: number;
  /** Of those done: how many were found in the journal, and how many have no result. */
  readonly resumed: number;
  readonly failed: number;
  /** The one that has just been finished. The first call has none. */
  readonly row?: BatchRow;
}

export interface BatchOptions extends Omit<CompareOptions, 'trace' | 'against' | 'onProgress'> {
  /** What relative entries start from. By default, the working folder. */
  readonly folder?: string;
  /** How many jobs run at a time on this machine. By default, one for each core. */
  readonly workers?: number;
  /** The URL of a Redis server, whose workers run the jobs instead. */
  readonly queue?: string;
  /** A file that keeps each row as it comes. A batch that finds the file does only the jobs that it lacks. */
  readonly journal?: string;
  /** Forget what the journal has. */
  readonly restart?: boolean;
  readonly onProgress?: (progress: BatchProgress) => void;
  readonly onWarning?: (message: string) => void;
}

/** Has `run` do the jobs that the journal lacks, and gives the rows of all. */
async function tabulate(
  jobs: readonly BatchJob[],
  { journal: path, restart, onProgress }: BatchOptions,
  run: (pending: readonly BatchJob[], journal: Journal, collect: Collect) => Promise<void>,
): Promise<BatchRow[]> {
  const journal = new Journal(path, restart);
  const found = jobs.flatMap(({ key }) => journal.rows.get(key) ?? []);
  const failed = found.filter((row) => !hasResult(row)).length;
  const progress = { total: jobs.length, done: found.length, resumed: found.length, failed };
  onProgress?.({ ...progress });
  const pending = jobs.filter(({ key }) => !journal.rows.has(key));
  await run(pending, journal, ({ key }, row) => {
    journal.add({ kind: 'row', key, row });
    progress.done++;
    if (!hasResult(row)) progress.failed++;
    onProgress?.({ ...progress, row });
  });
  return jobs.map(({ key }) => journal.rows.get(key)!);
}

/**
 * Runs each analyzer, by default `auto`, on each subject. The rows are by subject, then by analyzer. A job that fails
 * gives a row that says so; only bad options, the journal, the queue's server or the signal make this reject.
 */
export async function batch(subjects: readonly Subject[], options: BatchOptions = {}): Promise<BatchRow[]> {
  const { presets = [], configs = [], folder = '.', queue, signal } = options;
  if (queue !== undefined && options.workers !== undefined) {
    throw new InputError('--workers is for a local batch; with --queue, give it to `contour worker`');
  }
  const workers = workerCount(options.workers);
  const analyzers = portableAnalyzersOf(
    presets.length + configs.length > 0 ? options : { ...options, presets: [DEFAULT_PRESET] },
  );
  const jobs = jobsOf(subjects, analyzers, folder);
  signal?.throwIfAborted();

  if (queue === undefined) {
    const { runLocally } = await import('./local.ts');
    return tabulate(jobs, options, (pending, journal, collect) =>
      runLocally(pending, workers, journal, collect, signal),
    );
  }
  const [{ connect }, { runOnQueue }] = await Promise.all([import('./redis.ts'), import('./queue.ts')]);
  const access = await connect(queue, options.onWarning);
  try {
    return await tabulate(jobs, options, (pending, { id }, collect) =>
      runOnQueue(pending, access, id, collect, options),
    );
  } finally {
    access.connection.disconnect();
  }
}
