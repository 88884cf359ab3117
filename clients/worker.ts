import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../frontend/input-error.ts';
import { contourToJson } from '../preanalysis/index.ts';
import type { Config } from '../tuner/config/index.ts';
import { runAnalysis } from '../tuner/run.ts';
import type { Result } from './result-schema.ts';
import { resultOf } from './result.ts';

export interface Progress {
  readonly phase: string;
  readonly steps: number;
  /** How many functions have been reached. */
  readonly functions: number;
}

export interface Job {
  readonly entries: readonly string[];
  readonly config: Config;
  readonly wantsProgress: boolean;
  readonly wantsContour: boolean;
}

export type Message =
  | { kind: 'progress'; progress: Progress }
  /** The analysis has ended, and its result is being put together. */
  | { kind: 'analyzed' }
  | { kind: 'contour'; contour: unknown }
  | { kind: 'result'; result: Result }
  | { kind: 'input-error'; message: string };

const PROGRESS_INTERVAL_MS = 100;

const send = (message: Message): void => parentPort?.postMessage(message);

function progressSender(): (progress: Progress) => void {
  let last = { phase: '', time: 0 };
  return (progress) => {
    if (progress.phase === last.phase && performance.now() - last.time < PROGRESS_INTERVAL_MS) return;
    last = { phase: progress.phase, time: performance.now() };
    send({ kind: 'progress', progress });
  };
}

function work({ entries, config, wantsProgress, wantsContour }: Job): void {
  try {
    const run = runAnalysis(entries, config, wantsProgress ? progressSender() : undefined);
    send({ kind: 'analyzed' });
    if (wantsContour && run.contour) send({ kind: 'contour', contour: contourToJson(run.contour) });
    send({ kind: 'result', result: resultOf(run) });
  } catch (error) {
    // An error loses its class on the way to the other thread.
    if (!(error instanceof InputError)) throw error;
    send({ kind: 'input-error', message: error.message });
  }
}

work(workerData as Job);
