import type { Label } from '../baseline/domains/labels.ts';
import type { BaselineOptions } from '../baseline/index.ts';
import type { Frame } from '../baseline/semantics/frame.ts';
import type { Machine } from '../baseline/semantics/machine.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

const LARGE_SET = 24;
const MAX_LARGE_SETS = 10;

export interface FunctionCost {
  readonly fn: IRFunction;
  steps: number;
  /** Those of the steps that exact code took. */
  exactSteps: number;
  /** The steps of the rest, by context. */
  readonly contexts: Map<string, number>;
}

export interface LargeSet {
  readonly site: Site;
  /** How many steps had been taken. */
  readonly step: number;
  readonly members: readonly Label[];
}

/** Code that is inlined counts towards the function being solved, and in exact code a model towards its caller. */
function payerOf({ frame, heap, scheduler }: Machine): { fn: IRFunction; context?: string } {
  const summary = heap.shared && scheduler.summary;
  if (summary) return { fn: summary.frame.fn, context: summary.context.key };
  let payer: Frame = frame;
  while (payer.fn.role === 'glue' && payer.caller) payer = payer.caller;
  return { fn: payer.fn };
}

/** Finds out where the main analysis spends its steps, and where its floods begin. */
export class Profiler {
  steps = 0;
  readonly costs = new Map<IRFunction, FunctionCost>();
  /** In the order in which they arose. */
  readonly largeSets: LargeSet[] = [];
  readonly #flooded = new Set<Label>();
  /** The budget may have served a pre-analysis already. */
  #reading: number | undefined;

  readonly probe: BaselineOptions['probe'] = (_, { objects }, machine) => {
    this.#charge(machine);
    if (objects.length >= LARGE_SET) this.#noteLarge(objects, machine.frame.site);
  };

  #charge(machine: Machine): void {
    const reading = machine.budget.steps;
    const steps = reading - (this.#reading ?? reading - 1);
    this.#reading = reading;
    this.steps += steps;
    const { fn, context } = payerOf(machine);
    let cost = this.costs.get(fn);
    if (!cost) this.costs.set(fn, (cost = { fn, steps: 0, exactSteps: 0, contexts: new Map() }));
    cost.steps += steps;
    if (context === undefined) cost.exactSteps += steps;
    else cost.contexts.set(context, (cost.contexts.get(context) ?? 0) + steps);
  }

  /** A set that mostly repeats earlier ones has only been passed on. */
  #noteLarge(members: readonly Label[], site: Site | undefined): void {
    if (!site || this.largeSets.length >= MAX_LARGE_SETS) return;
    const fresh = members.filter((label) => !this.#flooded.has(label));
    if (2 * fresh.length < members.length) return;
    for (const label of fresh) this.#flooded.add(label);
    if (!this.largeSets.some((set) => set.site === site)) this.largeSets.push({ site, step: this.steps, members });
  }
}
