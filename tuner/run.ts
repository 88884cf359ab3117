import { BudgetExceeded, type Resource } from '../baseline/budget.ts';
import type { BaselineOptions, Endings } from '../baseline/index.ts';
import type { Observations } from '../baseline/observations.ts';
import type { Cut } from '../frontend/cuts.ts';
import type { Program } from '../frontend/program.ts';
import type { Contour } from '../preanalysis/contour.ts';
import type { Config } from './config/index.ts';
import { PHASE_NAMES, Pipeline, type Cooperation, type Progress, type Timings } from './pipeline.ts';
import type { WriteLog } from './writes.ts';

export interface Run {
  readonly program: Program;
  readonly config: Config;
  /** Those of the last phase that ran. */
  readonly observations: Observations;
  readonly status: 'complete' | 'partial';
  /** What a partial run ran out of. */
  readonly exhausted: Resource | undefined;
  readonly sound: boolean;
  /** Whether the baseline was flooding, and took the contour as its fixpoint. */
  readonly widened: boolean;
  /** Whether the baseline got to its end, and so has values for all the code that it reached. */
  readonly isFollowed: boolean;
  readonly cuts: Cut[];
  readonly contour: Contour | undefined;
  /** Only if the baseline reached its fixpoint. */
  readonly endings: Endings | undefined;
  /** Only if the config asks for them, and the baseline ran. */
  readonly writes?: WriteLog['writes'];
  readonly timings: Timings;
  /** Of a tuned run whose main analysis was cut short: its pre-analysis, as a complete run of its own. */
  readonly preAnalysisRun?: Run;
}

function runOf(pipeline: Pipeline, config: Config, observations: Observations, exhausted?: Resource): Run {
  const { program, contour, endings, timings } = pipeline;
  const cuts = [...program.cuts.list(), ...observations.cuts.list()];
  const isBound = observations === pipeline.preAnalysisObservations;
  const isCovered = !isBound || (contour?.sound ?? false);
  const widened = isBound && config.baseline && !exhausted;
  const isFollowed = endings !== undefined && !exhausted;
  const status = exhausted ? 'partial' : 'complete';
  const sound = !exhausted && cuts.length === 0 && isCovered;
  const writes = config.baseline ? pipeline.writeLog?.writes : undefined;
  return {
    program,
    config,
    observations,
    status,
    exhausted,
    sound,
    widened,
    isFollowed,
    cuts,
    contour,
    endings,
    writes,
    timings,
  };
}

/**
 * Runs the phases that the config asks for, in this thread. A spent budget gives a partial result. `auto` takes several
 * threads, and is left to the caller.
 */
export function runAnalysis(
  entries: readonly string[],
  config: Config,
  onProgress?: (progress: Progress) => void,
  probe?: BaselineOptions['probe'],
  cooperation: Cooperation = {},
): Run {
  const pipeline = new Pipeline(entries, config, onProgress, cooperation);
  try {
    pipeline.run(probe);
    return runOf(pipeline, config, pipeline.observations);
  } catch (error) {
    if (!(error instanceof BudgetExceeded)) throw error;
    const { observations, preAnalysisObservations, phase, contour } = pipeline;
    observations.cuts.add(undefined, 'budget', `the rest of the ${PHASE_NAMES[phase]}: ${error.message}`);
    const run = runOf(pipeline, config, observations, error.resource);
    if (!contour || config.contour !== null || config.preAnalysis === 'trace') return run;
    return { ...run, preAnalysisRun: runOf(pipeline, { ...config, baseline: false }, preAnalysisObservations) };
  }
}
