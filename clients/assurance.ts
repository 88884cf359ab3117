import { InputError } from '../frontend/input-error.ts';
import type { Config } from '../tuner/config/index.ts';
import { inquire, type RunOptions } from './analyze.ts';
import type { FactsOf, QuestionOf } from './inquiries.ts';
import { loadErrorsOf } from './load-errors.ts';
import type { Result } from './result-schema.ts';

/** How far an answer from the dependence graph can be trusted. */
export interface Assurance extends Pick<Result, 'loadErrors' | 'status' | 'sound' | 'root' | 'config' | 'cuts'> {
  readonly formatVersion: 1;
  /** `some` if the interpreter did not reach its fixpoint, and `none` if it left nothing. Neither is sound. */
  readonly values: 'all' | 'some' | 'none';
}

/** An inquiry that only the interpreter can answer. What a run that was cut short has found is better than nothing. */
export async function inquireOfValues<Name extends 'flows' | 'slice'>(
  inquiry: Name,
  question: QuestionOf<Name>,
  entries: readonly string[],
  config: Config,
  options: RunOptions,
): Promise<{ result: Result; facts: FactsOf<Name> | undefined; assurance: Assurance }> {
  if (!config.baseline) {
    throw new InputError(
      'a pre-analysis alone knows no values, and so no dependences; choose a preset that runs the baseline',
    );
  }
  const { result, facts } = await inquire(inquiry, entries, config, options, question);
  const values = facts?.values ?? 'none';
  const { status, sound, root, cuts } = result;
  const isWhole = values === 'all';
  return {
    result,
    facts,
    assurance: {
      formatVersion: 1,
      ...loadErrorsOf(result),
      status: isWhole ? status : 'partial',
      sound: sound && isWhole,
      values,
      root,
      config: result.config,
      cuts,
    },
  };
}
