import type { Observations } from '../baseline/observations.ts';
import { STEPS_WITHOUT_NEWS, TUNED_STEPS, TUNED_STEPS_AT_LEAST } from '../configs/thresholds.ts';

/** How long the baseline goes on within a contour that can answer in its place. It does not depend on the clock. */
export class StepAllowance {
  readonly #last: number;
  #functions = 0;
  #latestNews: number;

  /** The more steps the contour has taken, the larger the program, and the less the baseline can add. */
  constructor(
    stepsOfContour: number,
    private readonly observations: Observations,
  ) {
    this.#latestNews = stepsOfContour;
    this.#last = stepsOfContour + Math.max(TUNED_STEPS_AT_LEAST, TUNED_STEPS - stepsOfContour);
  }

  /** The step at which it ends, unless it reaches another function before. */
  limitAt(steps: number): number {
    const { size } = this.observations.functions;
    if (size !== this.#functions) [this.#functions, this.#latestNews] = [size, steps];
    return Math.min(this.#last, this.#latestNews + STEPS_WITHOUT_NEWS);
  }
}
