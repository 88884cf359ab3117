import {
  EXACT_STEPS,
  FREE_IDLE_STEPS,
  IDLE_OBJECTS,
  IDLE_STEPS,
  MAX_OPEN_ROUNDS,
  MAX_ROUNDS,
  OBJECTS_PER_FUNCTION,
  OBJECTS_PER_REGION,
  VAGUE_STEPS,
} from '../../configs/thresholds.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Budget } from '../budget.ts';
import type { Value } from '../domains/values.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Invocation } from '../semantics/machine.ts';

/** A reading of the meters. */
export interface Mark {
  readonly steps: number;
  readonly objects: number;
  readonly progress: number;
  readonly floods: number;
}

class Account {
  idleSteps = 0;
  idleObjects = 0;
  vagueSteps = 0;
  objects = 0;
  openRounds = 0;
  hasFlooded = false;
}

const isDeterminate = (value: Value): boolean => value.isConstant || (value.onlyObject?.singleton ?? false);
const carriesName = (value: Value): boolean =>
  value.strings?.single !== undefined || (value.onlyObject?.isCallable ?? false);

/**
 * Decides how far exact execution goes. Start-up code moves names, functions and prototypes, which counts as progress
 * and is followed; hot code only crunches numbers and data, and soon has to be merged.
 */
export class Fuel {
  #objects = 0;
  #progress = 0;
  #idleSteps = 0;
  #floods = 0;
  readonly #functions = new Map<IRFunction, Account>();
  readonly #startUpSites = new Set<Site | undefined>();
  /** The budget may have served a pre-analysis already. */
  readonly #stepsBefore: number;

  constructor(
    private readonly budget: Budget,
    private readonly followsKnownValues: () => boolean,
  ) {
    this.#stepsBefore = budget.steps;
  }

  get isSpent(): boolean {
    return this.budget.steps - this.#stepsBefore > EXACT_STEPS;
  }

  mark(): Mark {
    return { steps: this.budget.steps, objects: this.#objects, progress: this.#progress, floods: this.#floods };
  }

  /** Gives a top level free steps of its own, so that a library starts up alike whatever was loaded before it. */
  forTopLevel(run: () => Value): Value {
    const outer = this.#idleSteps;
    if (this.budget.steps - this.#stepsBefore < EXACT_STEPS / 2) this.#idleSteps = 0;
    const result = run();
    this.#idleSteps = outer;
    return result;
  }

  noteProgress(): void {
    this.#progress++;
  }

  noteObject(maker: IRFunction): void {
    this.#objects++;
    this.#accountOf(maker).objects++;
  }

  /** Exact code has met a large set, on which it is slow and no more precise than a region. */
  noteFlood(fn: IRFunction): void {
    this.#floods++;
    this.#accountOf(fn).hasFlooded = true;
  }

  noteRegion(): void {
    this.#objects += OBJECTS_PER_REGION;
  }

  mayInline({ fn, receiver, args, origin, isAlternative }: Invocation, caller: IRFunction): boolean {
    const account = this.#accountOf(fn);
    const isKnown = !isAlternative && isDeterminate(receiver) && args.leading.every(isDeterminate);
    if (isKnown && !account.hasFlooded && this.followsKnownValues()) return true;
    if (this.isSpent) return false;
    // However often modules call a helper such as a compiler's `interopRequire`, one call per site cannot be hot.
    if (caller.isTopLevel && !this.#startUpSites.has(origin?.site)) {
      this.#startUpSites.add(origin?.site);
      if (args.leading.every(isDeterminate)) return true;
    }
    if (account.objects > OBJECTS_PER_FUNCTION) return false;
    if (account.vagueSteps > VAGUE_STEPS && !args.leading.every(isDeterminate)) return false;
    const isFlooded = account.hasFlooded || (!caller.isTopLevel && this.#accountOf(caller).hasFlooded);
    return (this.#hasCredit(account) && !isFlooded) || args.leading.some(carriesName);
  }

  chargeCall({ fn, args }: Invocation, before: Mark): void {
    const account = this.#accountOf(fn);
    const steps = this.budget.steps - before.steps;
    if (!args.leading.every(isDeterminate)) account.vagueSteps += steps;
    account.hasFlooded ||= this.#floods !== before.floods;
    if (this.#progress !== before.progress || args.leading.some(carriesName)) return;
    account.idleSteps = Math.max(account.idleSteps, steps);
    account.idleObjects += this.#objects - before.objects;
  }

  /** Notes that the first round of a loop begins. */
  beginLoop(outer: Partition): void {
    Object.assign(this.#loopIn(outer), { mark: this.mark(), account: new Account() });
  }

  /** Charges the round that has just ended, and tells whether another may follow. */
  mayUnroll(round: Partition): boolean {
    const loop = this.#loopIn(round.parent!);
    const { mark, account } = loop;
    loop.mark = this.mark();
    if (round.mayLeave && ++account.openRounds > MAX_OPEN_ROUNDS) return false;
    if (!round.mayLeave && this.#floods === mark.floods && this.followsKnownValues()) return round.round! < MAX_ROUNDS;
    if (this.#progress === mark.progress) {
      const steps = this.budget.steps - mark.steps;
      account.idleSteps += steps;
      account.idleObjects += this.#objects - mark.objects;
      if (account.idleSteps > IDLE_STEPS) this.#idleSteps += steps;
    }
    return !this.isSpent && this.#floods === mark.floods && this.#hasCredit(account) && round.round! < MAX_ROUNDS;
  }

  #hasCredit({ idleSteps, idleObjects }: Account): boolean {
    return idleObjects <= IDLE_OBJECTS && (idleSteps <= IDLE_STEPS || this.#idleSteps <= FREE_IDLE_STEPS);
  }

  /** Loops with the same parent run one after the other, so they can take turns with one record. */
  #loopIn(outer: Partition): { mark: Mark; account: Account } {
    return outer.remember(this, undefined, () => ({ mark: this.mark(), account: new Account() }));
  }

  #accountOf(fn: IRFunction): Account {
    let account = this.#functions.get(fn);
    if (!account) this.#functions.set(fn, (account = new Account()));
    return account;
  }
}
