import { loadConfig, type Config, type ConfigOptions } from '../tuner/config/index.ts';
import type { Progress } from '../tuner/pipeline.ts';
import { measuredAgainst } from './accuracy/index.ts';
import { finished, wantsOf } from './around-a-run.ts';
import { customModuleOf } from './custom-sensitivity.ts';
import type { FactsOf, InquiryName, QuestionOf } from './inquiries.ts';
import { runJob, type Job, type Listeners } from './job.ts';
import type { PolicyFile } from './policies/policy-file.ts';
import { languageWarnings } from './projects/description.ts';
import { runPrograms } from './projects/runs.ts';
import { Race, type Answer } from './race.ts';
import type { Result } from './result-schema.ts';

export type { Progress };

export interface RunOptions {
  /** Called about ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Receives the contour, if the run has one, as the JSON data that the config key `contour` reads from a file. */
  readonly onContour?: (contour: unknown) => void;
  /** Also find out where the main analysis spends its steps. */
  readonly profile?: boolean;
  /** A module whose default export is a `CustomSensitivity`, for the config to name as `custom`. It is executed. */
  readonly customSensitivity?: string | URL;
  /** The path of a policy file, or what such a file would hold. The result then has verdicts. */
  readonly policy?: string | PolicyFile;
  /** Stops the run, and rejects its promise with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface AnalyzeOptions extends ConfigOptions, RunOptions {
  /** Paths of traces, or of call graphs in Jelly's format, to measure recall and precision against. */
  readonly against?: readonly string[];
}

async function runAlone(job: Job, listeners: Listeners): Promise<Answer> {
  const { result, contour, facts, profile } = await runJob(job, listeners);
  return { result: result!, contour, facts, profiles: profile ? [profile] : [] };
}

async function perform(
  entries: readonly string[],
  config: Config,
  options: RunOptions,
  details: boolean,
  inquiry?: Pick<Job, 'inquiry' | 'question'>,
): Promise<{ result: Result; facts: unknown }> {
  const { onProgress, onContour, signal, customSensitivity } = options;
  const started = performance.now();
  const wants = wantsOf(config, options, details);
  const job = { entries, config, wants, ...inquiry, custom: customModuleOf(config, customSensitivity) };
  const listeners = { onProgress, signal };
  const answer = await runPrograms(job, (each) =>
    config.auto ? new Race(each, listeners).run() : runAlone(each, listeners),
  );
  if (answer.contour) onContour?.(answer.contour);
  const result = finished(answer.result, started);
  const warnings = [...(result.warnings ?? []), ...languageWarnings(result.cuts)];
  if (warnings.length > 0) result.warnings = warnings;
  if (wants.profile) result.profile = answer.profiles;
  return { result, facts: answer.facts };
}

/** Runs a resolved config off the main thread. Without `details`, the result is only good for its call graph. */
export const analyzeWith = async (
  entries: readonly string[],
  config: Config,
  options: RunOptions,
  details = true,
): Promise<Result> => (await perform(entries, config, options, details)).result;

/** The same, with further facts. A run that has to be stopped from outside has none. */
export async function inquire<Name extends InquiryName>(
  inquiry: Name,
  entries: readonly string[],
  config: Config,
  options: RunOptions,
  question?: QuestionOf<Name>,
): Promise<{ result: Result; facts: FactsOf<Name> | undefined }> {
  const { result, facts } = await perform(entries, config, options, true, { inquiry, question });
  return { result, facts: facts as FactsOf<Name> | undefined };
}

/**
 * Analyzes the program that starts at `entries`, without running it. A budget that runs out gives a partial result.
 * Rejects with an InputError for a bad config, a missing entry or a syntax error in one.
 */
export async function analyze(entries: string | readonly string[], options: AnalyzeOptions = {}): Promise<Result> {
  const [list, config] = [[entries].flat(), loadConfig(options)];
  return measuredAgainst(options.against, list, config, () => analyzeWith(list, config, options));
}
