import { Worker } from 'node:worker_threads';
import { InputError } from '../frontend/input-error.ts';
import type { PlannedProgram } from '../frontend/projects/plan.ts';
import type { Ending } from '../tuner/auto.ts';
import type { Config } from '../tuner/config/index.ts';
import type { Progress } from '../tuner/pipeline.ts';
import type { InquiryName } from './inquiries.ts';
import type { Policy } from './policies/policy-file.ts';
import type { Profile } from './result-schema.ts';
import { abandonedResult, type PackedResult } from './result.ts';

/** What costs time to make, and so is made only on request. */
export interface Wants {
  readonly progress: boolean;
  readonly contour: boolean;
  readonly profile: boolean;
  /** All that a bare call graph can do without: dead blocks, the names that people use, source maps. */
  readonly details: boolean;
  readonly policies?: readonly Policy[];
}

/** One run, in a thread of its own. */
export interface Job {
  readonly entries: readonly string[];
  /** Which of the programs that they stand for. By default the thread finds that out. */
  readonly planned?: PlannedProgram;
  readonly config: Config;
  readonly wants: Wants;
  /** What to hand back if a budget ends the run. By default its partial result. */
  readonly ifPartial?: 'result' | 'nothing' | 'pre-analysis';
  /** Beyond this many steps the run counts as flooding. */
  readonly maxSteps?: number;
  readonly inquiry?: InquiryName;
  readonly question?: unknown;
  /** The URL of the module that exports the sensitivity `custom`. */
  readonly custom?: string;
  /** The buffer of the SharedLimits that stand in for the config's time and memory. */
  readonly limits?: SharedArrayBuffer;
}

export interface Report {
  readonly ending: Ending;
  readonly result?: PackedResult;
  readonly contour?: unknown;
  readonly profile?: Profile;
  /** What the inquiry has found. */
  readonly facts?: unknown;
}

export type Message =
  | { kind: 'progress'; progress: Progress }
  /** The analysis has ended, and its report is being put together. */
  | { kind: 'analyzed'; ending: Ending }
  | { kind: 'report'; report: Report }
  | { kind: 'input-error'; message: string };

export interface Listeners {
  readonly onProgress?: (progress: Progress) => void;
  readonly onAnalyzed?: (ending: Ending) => void;
  readonly signal?: AbortSignal;
}

/** How long after its deadline a run may take to reach its next budget check. */
export const GRACE_SECONDS = 4;

/** A long run has long steps, and one that is stopped from outside loses all that it has found. */
const GRACE_SHARE = 0.1;

/** A longer timer would fire at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export const afterSeconds = (seconds: number, action: () => void): ReturnType<typeof setTimeout> =>
  setTimeout(action, Math.min(seconds * 1000, LONGEST_TIMER_MS));

/** Spelled out, since the library's types reach this file and must not need those of Node. */
interface ThreadOptions {
  readonly execArgv: string[];
  readonly resourceLimits: Readonly<Record<string, number>>;
}

/** Parsers and lowering recurse as deep as the source nests, and only a worker's stack and heap can be sized. */
export const threadOptions = ({ budget }: Config): ThreadOptions => ({
  // The embedding program's flags, such as --input-type, are not meant for this script.
  execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|heap-prof|enable-source-maps)/.test(flag)),
  resourceLimits: {
    stackSizeMb: 256,
    // Most of what the analyses allocate dies young.
    maxYoungGenerationSizeMb: 96,
    // The budget has to run out first, with room left to put the partial result together.
    maxOldGenerationSizeMb: Math.ceil(budget.megabytes * 1.5) + 512,
  },
});

function startWorker(job: Job): Worker {
  const script = import.meta.url.endsWith('.ts') ? './worker-from-source.mjs' : './worker.js';
  return new Worker(new URL(script, import.meta.url), { ...threadOptions(job.config), workerData: job });
}

function awaitReport(worker: Worker, { config }: Job, { onProgress, onAnalyzed, signal }: Listeners): Promise<Report> {
  return new Promise((resolve, reject) => {
    const abandon = (ending: 'time' | 'memory'): void =>
      resolve({ ending, result: abandonedResult(config, `${ending} ran out in a step that cannot be interrupted`) });
    const watchdog = afterSeconds(config.budget.seconds * (1 + GRACE_SHARE) + GRACE_SECONDS, () => abandon('time'));
    const abort = (): void => reject(signal?.reason as Error);
    const receive = (message: Message): void => {
      switch (message.kind) {
        case 'progress':
          return onProgress?.(message.progress);
        case 'analyzed':
          clearTimeout(watchdog);
          return onAnalyzed?.(message.ending);
        case 'report':
          return resolve(message.report);
        case 'input-error':
          return reject(new InputError(message.message));
      }
    };

    signal?.addEventListener('abort', abort);
    worker.on('message', (message: Message) => void Promise.resolve(message).then(receive).catch(reject));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code === 'ERR_WORKER_OUT_OF_MEMORY') abandon('memory');
      else reject(error);
    });
    worker.on('exit', () => {
      clearTimeout(watchdog);
      signal?.removeEventListener('abort', abort);
      setImmediate(reject, new Error('the analysis ended without a result'));
    });
  });
}

/** The thread is ended as soon as it has reported, or the signal has fired. */
export async function runJob(job: Job, listeners: Listeners): Promise<Report> {
  listeners.signal?.throwIfAborted();
  const worker = startWorker(job);
  try {
    const report = await awaitReport(worker, job, listeners);
    // Its heap is given back before a large result is unpacked beside it.
    if (report.ending === 'complete') await worker.terminate();
    return report;
  } finally {
    void worker.terminate();
  }
}
