import type { Budget } from '../baseline/budget.ts';
import { runBaseline, type BaselineOptions, type Endings } from '../baseline/index.ts';
import type { Observations } from '../baseline/observations.ts';
import { sensitivityNamed } from '../baseline/sensitivities/index.ts';
import type { Program } from '../frontend/program.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { sparseStores } from '../sparse/index.ts';
import type { Config } from './config/index.ts';
import { FloodLimits } from './flood-limits.ts';
import type { HintRecorder } from './hints.ts';
import { Meet } from './meet.ts';

/** Keeps the effort of a small program from looking large. */
const BLOCKS_OF_GRACE = 1000;

export interface Setting {
  readonly program: Program;
  readonly realm: Realm;
  readonly budget: Budget;
  readonly observations: Observations;
  readonly probe?: BaselineOptions['probe'];
  /** Listens to a run that has no contour. */
  readonly recorder?: HintRecorder;
}

/** The main analysis: the baseline as the config sets it up, within the contour if there is one. */
export function interpret(setting: Setting, config: Config, contour: Contour | undefined): Endings {
  const { program, budget, observations } = setting;
  const stepsBefore = budget.steps;
  const effort = (): number => (budget.steps - stepsBefore) / (observations.blocks.size + BLOCKS_OF_GRACE);
  const limits = contour?.bounds === 'functions' ? new FloodLimits(observations.cuts, effort) : undefined;
  budget.limitEffort(effort, config.budget.effort ?? Infinity);
  return runBaseline({
    ...setting,
    restriction: contour ? new Meet(contour, config.tuning, observations.cuts, limits) : setting.recorder,
    createStore: config.sparse ? sparseStores(program, contour) : undefined,
    sensitivity: sensitivityNamed(config.sensitivity),
    recency: config.recency,
    specialKeys: config.specialKeys,
  });
}
