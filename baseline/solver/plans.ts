import type { IRFunction } from '../../frontend/ir/functions.ts';
import { Plan } from '../flow/plan.ts';

/** The plans of one run. Only a summary keeps fields; exact and inlined code has no need of them. */
export class Plans {
  readonly #inlined = new Map<IRFunction, Plan>();
  readonly #summarized = new Map<IRFunction, Plan>();

  forInlining(fn: IRFunction): Plan {
    return planIn(this.#inlined, fn, false);
  }

  forSummary(fn: IRFunction): Plan {
    return planIn(this.#summarized, fn, true);
  }
}

function planIn(plans: Map<IRFunction, Plan>, fn: IRFunction, tracksFields: boolean): Plan {
  let plan = plans.get(fn);
  if (!plan) plans.set(fn, (plan = new Plan(fn.code(), tracksFields)));
  return plan;
}
