import type { Fuel } from '../baseline/restriction.ts';
import { BLOCKS_OF_CREDIT, LOW_FUEL, SPENT_FUEL } from '../configs/thresholds.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import { packageOf } from '../frontend/packages.ts';
import type { StepAllowance } from './step-allowance.ts';

/** Steps in regions, set against the size of the code that has taken them. */
class Account {
  steps = 0;

  constructor(public blocks: number) {}

  exceeds(stepsPerBlock: number): boolean {
    return this.steps > stepsPerBlock * this.blocks;
  }
}

/** Each function and each package has fuel of its own, so that a flood costs precision only where it is. */
export class LocalFuel implements Fuel {
  readonly #functions = new Map<IRFunction, { own: Account; shared: Account }>();
  readonly #packages = new Map<string, Account>();

  constructor(readonly allowance: StepAllowance | undefined) {}

  forRegion(run: () => void): void {
    if (this.allowance) this.allowance.forRegion(run);
    else run();
  }

  get isExhausted(): boolean {
    return this.allowance?.areRegionsExhausted ?? false;
  }

  get followsKnownValues(): boolean {
    return this.allowance?.hasExactSteps ?? false;
  }

  charge(fn: IRFunction, steps: number): void {
    const { own, shared } = this.#accountsOf(fn);
    own.steps += steps;
    shared.steps += steps;
  }

  /** Whether the function has to do without what only precision needs. */
  isLow(fn: IRFunction | undefined): boolean {
    const accounts = fn && this.#functions.get(fn);
    return !!accounts && (accounts.own.exceeds(LOW_FUEL.function) || accounts.shared.exceeds(LOW_FUEL.package));
  }

  isSpent(fn: IRFunction, stepsInContext: number): boolean {
    const { own, shared } = this.#accountsOf(fn);
    return (
      stepsInContext > SPENT_FUEL.context * own.blocks ||
      own.exceeds(SPENT_FUEL.function) ||
      shared.exceeds(SPENT_FUEL.package)
    );
  }

  /** The functions that have run in a region. */
  users(): Iterable<IRFunction> {
    return this.#functions.keys();
  }

  #accountsOf(fn: IRFunction): { own: Account; shared: Account } {
    let accounts = this.#functions.get(fn);
    if (accounts) return accounts;
    const name = packageOf(fn.site.file);
    const { length } = fn.code().blocks;
    let shared = this.#packages.get(name);
    if (!shared) this.#packages.set(name, (shared = new Account(BLOCKS_OF_CREDIT.package)));
    shared.blocks += length;
    this.#functions.set(fn, (accounts = { own: new Account(length + BLOCKS_OF_CREDIT.function), shared }));
    return accounts;
  }
}
