import { loadConfig, type Config } from '../../tuner/config/index.ts';
import { inquire, type AnalyzeOptions, type RunOptions } from '../analyze.ts';
import { loadErrorsOf } from '../load-errors.ts';
import { packageFinder } from '../places.ts';
import type { Result } from '../result-schema.ts';
import type { CheckReport, Finding } from './findings.ts';
import { leftoversOf } from './leftovers.ts';

export interface CheckOptions extends AnalyzeOptions {
  /** Report everything, and not only the definite, uncaught errors in the user's own code. */
  readonly all?: boolean;
  /** Report the user's functions that never run, and the files and dependencies that are never loaded. */
  readonly unused?: boolean;
}

export async function checkWith(
  entries: readonly string[],
  config: Config,
  options: RunOptions & Pick<CheckOptions, 'all' | 'unused'>,
): Promise<{ report: CheckReport; result: Result }> {
  const { result, facts } = await inquire('findings', entries, config, options);
  const { findings: found = [], suppressed = 0, safety = null } = facts ?? {};
  const packageOf = packageFinder(result);
  const isUrgent = ({ certainty, uncaught, location }: Finding): boolean =>
    certainty === 'definite' && uncaught && packageOf(location) === undefined;
  // In a run that did not finish, anything may be what it has not got to.
  const listsUnused = options.unused === true && result.status === 'complete';
  const isUnused = ({ rule, location }: Finding): boolean =>
    listsUnused && rule === 'dead-function' && packageOf(location) === undefined;
  const findings = options.all ? found : found.filter(options.unused ? isUnused : isUrgent);
  const { status, sound, root, cuts } = result;
  const hidden = found.length - findings.length;
  return {
    result,
    report: {
      formatVersion: 1,
      ...loadErrorsOf(result),
      status,
      sound,
      root,
      config: result.config,
      cuts,
      findings,
      ...(listsUnused && { unused: leftoversOf(result) }),
      hidden,
      suppressed,
      safety,
    },
  };
}

/** Finds run-time errors and dead code in the program that starts at `entries`, without running it. */
export async function check(entries: string | readonly string[], options: CheckOptions = {}): Promise<CheckReport> {
  return (await checkWith([entries].flat(), loadConfig(options), options)).report;
}
