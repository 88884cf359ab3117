import type { Budget } from '../baseline/budget.ts';
import { coarseningFor } from '../baseline/domains/coarsening.ts';
import { runBaseline, type BaselineOptions, type Endings } from '../baseline/index.ts';
import type { Monitor } from '../baseline/monitor.ts';
import type { Observations } from '../baseline/observations.ts';
import { argumentCounts } from '../baseline/sensitivities/argument-counts.ts';
import type { CustomSensitivity } from '../baseline/sensitivities/custom.ts';
import { sensitivityNamed } from '../baseline/sensitivities/index.ts';
import { product } from '../baseline/sensitivities/product.ts';
import type { Program } from '../frontend/program.ts';
import type { Realm } from '../models/templates.ts';
import type { Contour } from '../preanalysis/contour.ts';
import type { Recording } from '../preanalysis/traces/recording.ts';
import { sparseStores } from '../sparse/index.ts';
import type { Config } from './config/index.ts';
import { JoinedMeet } from './joined-meet.ts';
import { Meet } from './meet.ts';
import { ownSensitivities } from './overrides.ts';
import { withRecordedCode } from './recorded-code.ts';
import { TraceBounds } from './trace-bounds.ts';
import { Unrestricted } from './unrestricted.ts';
import type { Widening } from './widening.ts';

/** Keeps the effort of a small program from looking large. */
const BLOCKS_OF_GRACE = 1000;

export interface Setting {
  readonly program: Program;
  readonly realm: Realm;
  readonly budget: Budget;
  readonly observations: Observations;
  readonly probe?: BaselineOptions['probe'];
  readonly monitor?: Monitor;
  readonly custom?: CustomSensitivity;
  /** Without it, every value is followed whatever that takes. */
  readonly widening?: Widening;
  readonly recordings?: readonly Recording[];
}

/** Measures the steps per reached block from now on, and has the budget watch them. */
function watchEffort({ budget, observations }: Setting): void {
  const stepsBefore = budget.steps;
  budget.effort = (): number => (budget.steps - stepsBefore) / (observations.blocks.size + BLOCKS_OF_GRACE);
}

/** `contour` tells the sparse store what calls define. */
function optionsOf(
  setting: Setting,
  config: Config,
  contour: Contour | undefined,
): Omit<BaselineOptions, 'restriction'> {
  return {
    ...setting,
    createStore: config.sparse ? sparseStores(setting.program, contour) : undefined,
    sensitivity: sensitivityNamed(config.sensitivity, setting.custom),
    ownSensitivity: ownSensitivities(config.overrides, setting.custom),
    coarsen: coarseningFor(config.domains),
    recency: config.recency,
    lazyPropagation: config.lazyPropagation,
    refinement: config.refinement,
    specialKeys: config.specialKeys,
  };
}

/** The main analysis: the baseline as the config sets it up, within the contour if there is one. */
export function interpret(setting: Setting, config: Config, contour: Contour | undefined): Endings {
  const { observations, widening, recordings = [] } = setting;
  const { cuts } = observations;
  watchEffort(setting);
  const meet = (within: Contour): Meet =>
    recordings.length > 0 && !within.sound
      ? new JoinedMeet(recordings, within, config.tuning, cuts, widening)
      : new Meet(within, config.tuning, cuts, widening);
  const bounds = contour ? meet(contour) : undefined;
  const restriction = recordings.length > 0 ? withRecordedCode(bounds ?? new Unrestricted(), recordings, cuts) : bounds;
  return runBaseline({ ...optionsOf(setting, config, contour), restriction });
}

/** Blended analysis: the baseline once within each recorded run. The solutions merge in the observations. */
export function blend(setting: Setting, config: Config, contour: Contour | undefined): Endings {
  const { observations, recordings = [] } = setting;
  const { cuts } = observations;
  const endings = recordings.map((recording) => {
    watchEffort(setting);
    const bounds = new TraceBounds(recording, recordings, config, cuts);
    const options = optionsOf(setting, config, contour);
    return runBaseline({
      ...options,
      restriction: withRecordedCode(bounds, [recording], cuts),
      sensitivity: product(options.sensitivity, argumentCounts),
    });
  });
  return {
    returning: new Set(endings.flatMap(({ returning }) => [...returning])),
    mayCrash: endings.some(({ mayCrash }) => mayCrash),
  };
}
