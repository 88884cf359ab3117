import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Labelling } from '../heap/labelling.ts';
import type { Sensitivity } from '../sensitivities/sensitivity.ts';
import type { Plans } from './plans.ts';
import type { StoreFactory } from './summary.ts';

export interface SolverSettings {
  /** That of the program as a whole, and of code that runs for none of its functions. */
  readonly sensitivity: Sensitivity;
  /** The functions that have one of their own. */
  readonly ownSensitivity?: (fn: IRFunction) => Sensitivity | undefined;
  readonly recency: boolean;
  readonly lazyPropagation: boolean;
  readonly createStore: StoreFactory;
  readonly labelling: Labelling;
  readonly plans: Plans;
}

export const sensitivityOf = ({ sensitivity, ownSensitivity }: SolverSettings, fn: IRFunction): Sensitivity =>
  ownSensitivity?.(fn) ?? sensitivity;
