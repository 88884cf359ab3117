import { getHeapStatistics } from 'node:v8';

export type Resource = 'time' | 'memory' | 'effort';

/** Ends an analysis. What it has observed so far is the partial result. */
export class BudgetExceeded extends Error {
  constructor(readonly resource: Resource) {
    super(resource === 'effort' ? 'it was flooding, and the effort budget ran out' : `the ${resource} budget ran out`);
  }
}

/** Reading the clock at every step would cost more than the steps. */
const STEPS_PER_CHECK = 512;

/** The time, memory and effort that a run may use. Analyses call `step` in their inner loops. */
export class Budget {
  steps = 0;
  /** Steps per block reached, for an analysis that measures it. It does not depend on the clock. */
  effort = (): number => 0;
  maxEffort = Infinity;
  maxSteps = Infinity;
  #nextCheck = STEPS_PER_CHECK;
  readonly #start = performance.now();

  /** `onCheck` is heard before the limits are compared, and may move them. */
  constructor(
    public seconds = Infinity,
    public megabytes = Infinity,
    private readonly onCheck?: (steps: number) => void,
  ) {}

  step(weight = 1): void {
    this.steps += weight;
    if (this.steps >= this.#nextCheck) this.#check();
  }

  #check(): void {
    this.#nextCheck = this.steps + STEPS_PER_CHECK;
    this.onCheck?.(this.steps);
    if (this.effort() > this.maxEffort || this.steps > this.maxSteps) throw new BudgetExceeded('effort');
    if (performance.now() - this.#start > this.seconds * 1000) throw new BudgetExceeded('time');
    if (getHeapStatistics().used_heap_size > this.megabytes * 2 ** 20) throw new BudgetExceeded('memory');
  }
}
