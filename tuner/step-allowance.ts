import type { Budget } from '../baseline/budget.ts';
import type { Observations } from '../baseline/observations.ts';
import {
  EXACT_STEPS_WITHOUT_NEWS,
  LAST_REGION_STEPS,
  OVERDRAWN_STEPS,
  TUNED_EXACT_STEPS,
  TUNED_REGION_STEPS,
  TUNED_REGION_STEPS_AT_LEAST,
} from '../configs/thresholds.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';

/**
 * How far the baseline goes within a contour that can answer in its place. Exact code and regions have steps of their
 * own, so a flood in one module does not keep the next from starting up. Nothing here depends on the clock.
 */
export class StepAllowance {
  readonly #stepsOfContour: number;
  #stepsOfPastRegions = 0;
  #startOfRegion: number | undefined;
  #exhaustedAt = 0;
  /** When the latest function was reached. */
  #news = { functions: 0, exactSteps: 0 };

  constructor(
    private readonly budget: Budget,
    private readonly observations: Observations,
    private readonly limitsRegions: boolean,
  ) {
    this.#stepsOfContour = budget.steps;
  }

  forRegion(run: () => void): void {
    this.#startOfRegion = this.budget.steps;
    run();
    this.#stepsOfPastRegions = this.#regionSteps;
    this.#startOfRegion = undefined;
  }

  /** The more steps the contour has taken, the larger the program, and the less regions can add. */
  get areRegionsExhausted(): boolean {
    if (!this.limitsRegions) return false;
    const limit = Math.max(TUNED_REGION_STEPS_AT_LEAST, TUNED_REGION_STEPS - 2 * this.#stepsOfContour);
    return this.#regionSteps > limit;
  }

  get hasExactSteps(): boolean {
    const functions = this.observations.functions.size;
    if (functions !== this.#news.functions) this.#news = { functions, exactSteps: this.#exactSteps };
    return this.#exactSteps < Math.min(TUNED_EXACT_STEPS, this.#news.exactSteps + EXACT_STEPS_WITHOUT_NEWS);
  }

  /** Whether another block of the function may be evaluated. If not, the function is left unfinished. */
  letsGoOn(fn: IRFunction): boolean {
    if (this.#stepsOfThisRegion <= LAST_REGION_STEPS || !this.areRegionsExhausted) return true;
    this.observations.unfinishedFunctions.add(fn.role === 'source' ? fn : fn.site.owner!);
    return false;
  }

  /** Whether to end the baseline altogether, since even models keep a region going long after its steps are spent. */
  get isOverdrawn(): boolean {
    if (!this.limitsRegions) return false;
    if (this.#startOfRegion === undefined || !this.areRegionsExhausted) this.#exhaustedAt = this.budget.steps;
    return (
      this.budget.steps - this.#exhaustedAt > OVERDRAWN_STEPS || this.#exactSteps > TUNED_EXACT_STEPS + OVERDRAWN_STEPS
    );
  }

  get #stepsOfThisRegion(): number {
    return this.#startOfRegion === undefined ? 0 : this.budget.steps - this.#startOfRegion;
  }

  get #regionSteps(): number {
    return this.#stepsOfPastRegions + this.#stepsOfThisRegion;
  }

  get #exactSteps(): number {
    return this.budget.steps - this.#stepsOfContour - this.#regionSteps;
  }
}
