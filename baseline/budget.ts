import { getHeapStatistics } from 'node:v8';

/** Ends an analysis. What it has observed so far is the partial result. */
export class BudgetExceeded extends Error {
  constructor(readonly resource: 'time' | 'memory') {
    super(`the ${resource} budget ran out`);
  }
}

/** Reading the clock at every step would cost more than the steps. */
const STEPS_PER_CHECK = 512;

/** The time and memory that a run may use. Analyses call `step` in their inner loops. */
export class Budget {
  steps = 0;
  #nextCheck = STEPS_PER_CHECK;
  readonly #deadline: number;

  constructor(
    seconds = Infinity,
    private readonly megabytes = Infinity,
    private readonly onCheck?: (steps: number) => void,
  ) {
    this.#deadline = performance.now() + seconds * 1000;
  }

  step(weight = 1): void {
    this.steps += weight;
    if (this.steps < this.#nextCheck) return;
    this.#nextCheck = this.steps + STEPS_PER_CHECK;
    if (performance.now() > this.#deadline) throw new BudgetExceeded('time');
    if (getHeapStatistics().used_heap_size > this.megabytes * 2 ** 20) throw new BudgetExceeded('memory');
    this.onCheck?.(this.steps);
  }
}
