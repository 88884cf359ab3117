import type { Plan } from '../baseline/flow/plan.ts';
import type { StoreFactory } from '../baseline/solver/summary.ts';
import type { Program } from '../frontend/program.ts';
import type { Contour } from '../preanalysis/contour.ts';
import { defUseOf, type BlockDefUse } from './def-use.ts';
import { PredictedWrites } from './predicted-writes.ts';
import { SparseStore } from './store.ts';

/** Sparse stores for one run. Without a contour, what calls define is found out as the analysis goes. */
export function sparseStores(program: Program, contour: Contour | undefined): StoreFactory {
  const predicted = contour && new PredictedWrites(program, contour);
  const known = new Map<Plan, BlockDefUse[]>();
  return (machine, summary) => {
    const { plan } = summary.frame;
    let defUse = known.get(plan);
    if (!defUse) known.set(plan, (defUse = defUseOf(plan, predicted)));
    return new SparseStore(machine, summary, defUse);
  };
}
