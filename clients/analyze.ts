import { InputError } from '../frontend/input-error.ts';
import { loadConfig, type Config, type ConfigOptions } from '../tuner/config/index.ts';
import type { Progress } from '../tuner/run.ts';
import { runJob, type Job, type Listeners } from './job.ts';
import { rounded } from './metrics.ts';
import { Race, type Answer } from './race.ts';
import type { Result } from './result-schema.ts';
import { peakMegabytes, unpack } from './result.ts';

export type { Progress };

export interface RunOptions {
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Receives the contour, if the run has one, as the JSON data that the config key `contour` reads from a file. */
  readonly onContour?: (contour: unknown) => void;
  /** Also find out where the main analysis spends its steps. */
  readonly profile?: boolean;
  /** Stops the run, and rejects its promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface AnalyzeOptions extends ConfigOptions, RunOptions {}

async function runAlone(job: Job, listeners: Listeners): Promise<Answer> {
  const { result, contour, profile } = await runJob(job, listeners);
  return { result: result!, contour, profiles: profile ? [profile] : [] };
}

/** Runs a resolved config off the main thread. Without `deadBlocks`, `totalBlocks` counts only reached functions. */
export async function analyzeWith(
  entries: readonly string[],
  config: Config,
  { onProgress, onContour, profile = false, signal }: RunOptions,
  deadBlocks = true,
): Promise<Result> {
  if (onContour && config.preAnalysis === 'none' && config.contour === null) {
    throw new InputError('there is no contour to save, since preAnalysis is "none"');
  }
  if (profile && !config.baseline)
    throw new InputError('there is no main analysis to profile, since baseline is false');
  const started = performance.now();
  const job = { entries, config, wants: { progress: !!onProgress, contour: !!onContour, profile, deadBlocks } };
  const listeners = { onProgress, signal };
  const answer = await (config.auto ? new Race(job, listeners).run() : runAlone(job, listeners));
  if (answer.contour) onContour?.(answer.contour);
  const result = unpack(answer.result);
  const total = rounded((performance.now() - started) / 1000, 3);
  return {
    ...result,
    timings: { ...result.timings, total, peakMegabytes: peakMegabytes() },
    ...(profile && { profile: answer.profiles }),
  };
}

/**
 * Analyzes the program that starts at `entries`, without running it. A budget that runs out gives a partial result.
 * Rejects with an InputError for a bad config, a missing entry or a syntax error in one.
 */
export async function analyze(entries: string | readonly string[], options: AnalyzeOptions = {}): Promise<Result> {
  return analyzeWith([entries].flat(), loadConfig(options), options);
}
