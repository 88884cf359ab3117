import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Realm } from '../models/templates.ts';
import { Builtins } from './heap/builtins.ts';
import { Labelling } from './heap/labelling.ts';
import { cutMissingMethods } from './missing-members.ts';
import type { Environment } from './semantics/machine.ts';
import { Plans } from './solver/plans.ts';
import type { SolverSettings } from './solver/settings.ts';
import { Solver } from './solver/solver.ts';
import { denseSummaryStore, type StoreFactory } from './solver/summary.ts';

export interface BaselineOptions
  extends Omit<Environment, 'builtins'>, Omit<SolverSettings, 'createStore' | 'labelling' | 'plans'> {
  readonly realm: Realm;
  /** Dense if left out. */
  readonly createStore?: StoreFactory;
}

/** How the program may end. */
export interface Endings {
  /** The source functions and top levels that may return normally. */
  readonly returning: ReadonlySet<IRFunction>;
  /** Whether an error may leave an entry's top level uncaught. */
  readonly mayCrash: boolean;
}

/** Runs the abstract interpreter to its fixpoint, filling `options.observations`. A spent budget throws. */
export function runBaseline(options: BaselineOptions): Endings {
  const { realm, createStore = denseSummaryStore } = options;
  const labelling = new Labelling();
  const builtins = new Builtins(realm, labelling);
  const solver = new Solver({ ...options, builtins }, { ...options, createStore, labelling, plans: new Plans() });
  solver.run();
  cutMissingMethods(options.observations);
  return { returning: solver.machine.returning, mayCrash: solver.mayCrash };
}
