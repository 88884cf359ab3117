// What the calling thread does before and after any run. The library's users never compile these declarations.
import { InputError } from '../frontend/input-error.ts';
import type { Config } from '../tuner/config/index.ts';
import type { RunOptions } from './analyze.ts';
import type { Wants } from './job.ts';
import { rounded } from './metrics.ts';
import { readPolicies } from './policies/policy-file.ts';
import type { Result } from './result-schema.ts';
import { peakMegabytes, unpack, type PackedResult } from './result.ts';

/** What a thread has to make for these options. Throws an InputError if the config cannot give it. */
export function wantsOf(config: Config, options: RunOptions, details: boolean): Wants {
  const { onProgress, onContour, profile = false, policy } = options;
  if (onContour && config.preAnalysis === 'none' && config.contour === null) {
    throw new InputError('there is no contour to save, since preAnalysis is "none"');
  }
  if (profile && !config.baseline)
    throw new InputError('there is no main analysis to profile, since baseline is false');
  const policies = policy === undefined ? undefined : readPolicies(policy);
  return { progress: !!onProgress, contour: !!onContour, profile, details, policies };
}

/** The result of a run that began at `started`, with the time and memory of the whole process. */
export function finished(packed: PackedResult, started: number): Result {
  const result = unpack(packed);
  const total = rounded((performance.now() - started) / 1000, 3);
  result.timings = { ...result.timings, total, peakMegabytes: peakMegabytes() };
  return result;
}
