import { Worker } from 'node:worker_threads';
import { InputError } from '../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions } from '../tuner/config/index.ts';
import { rounded } from './metrics.ts';
import type { Result } from './result-schema.ts';
import { abandonedResult } from './result.ts';
import type { Job, Message, Progress } from './worker.ts';

export type { Progress };

export interface RunOptions {
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Receives the contour, if the run has one, as the JSON data that the config key `contour` reads from a file. */
  readonly onContour?: (contour: unknown) => void;
  /** Stops the run, and rejects its promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface AnalyzeOptions extends ConfigOptions, RunOptions {}

/** How long after its deadline a run may take to reach its next budget check. */
const GRACE_SECONDS = 4;

/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Parsers and lowering recurse as deep as the source nests, and only a worker's stack and heap can be sized. */
function startWorker(job: Job): Worker {
  const script = import.meta.url.endsWith('.ts') ? './worker-from-source.mjs' : './worker.js';
  return new Worker(new URL(script, import.meta.url), {
    workerData: job,
    // The embedding program's flags, such as --input-type, are not meant for this script.
    execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|heap-prof|enable-source-maps)/.test(flag)),
    resourceLimits: {
      stackSizeMb: 256,
      maxYoungGenerationSizeMb: 96,
      // The budget has to run out first, with room left to put the partial result together.
      maxOldGenerationSizeMb: Math.ceil(job.config.budget.megabytes * 1.5) + 512,
    },
  });
}

function awaitResult(worker: Worker, config: Config, { onProgress, onContour, signal }: RunOptions): Promise<Result> {
  const started = performance.now();
  const elapsed = (): number => rounded((performance.now() - started) / 1000, 3);
  return new Promise((resolve, reject) => {
    const abandon = (why: string): void => resolve(abandonedResult(config, why, elapsed()));
    const watchdog = setTimeout(
      () => abandon('time ran out in a step that cannot be interrupted'),
      Math.min((config.budget.seconds + GRACE_SECONDS) * 1000, LONGEST_TIMER_MS),
    );
    const abort = (): void => reject(signal?.reason as Error);
    const receive = (message: Message): void => {
      switch (message.kind) {
        case 'progress':
          return onProgress?.(message.progress);
        case 'analyzed':
          return clearTimeout(watchdog);
        case 'contour':
          return onContour?.(message.contour);
        case 'result':
          return resolve({ ...message.result, timings: { ...message.result.timings, total: elapsed() } });
        case 'input-error':
          return reject(new InputError(message.message));
      }
    };

    signal?.addEventListener('abort', abort);
    worker.on('message', (message: Message) => void Promise.resolve(message).then(receive).catch(reject));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') abandon('memory ran out in a step that cannot be interrupted');
      else reject(error);
    });
    worker.on('exit', () => {
      clearTimeout(watchdog);
      signal?.removeEventListener('abort', abort);
      setImmediate(reject, new Error('the analysis ended without a result'));
    });
  });
}

/** Runs a resolved config in a thread of its own. */
export async function analyzeWith(entries: readonly string[], config: Config, options: RunOptions): Promise<Result> {
  options.signal?.throwIfAborted();
  const wantsContour = options.onContour !== undefined;
  if (wantsContour && config.preAnalysis === 'none' && config.contour === null) {
    throw new InputError('there is no contour to save, since preAnalysis is "none"');
  }
  const worker = startWorker({ entries, config, wantsContour, wantsProgress: options.onProgress !== undefined });
  try {
    return await awaitResult(worker, config, options);
  } finally {
    void worker.terminate();
  }
}

/**
 * Analyzes the program that starts at `entries`, without running it. A budget that runs out gives a partial result.
 * Rejects with an InputError for a bad config, a missing entry or a syntax error in one.
 */
export async function analyze(entries: string | readonly string[], options: AnalyzeOptions = {}): Promise<Result> {
  return analyzeWith([entries].flat(), loadConfig(options), options);
}
