import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Budget } from '../budget.ts';
import type { Value } from '../domains/values.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Invocation } from '../semantics/machine.ts';

const TOTAL_STEPS = 4_000_000;
/** What one function, or one run of a loop, may spend without making progress. */
const IDLE_STEPS = Number(process.env.IS ?? 60_000);
const IDLE_OBJECTS = Number(process.env.IO ?? 40);
/** What one function may spend on arguments that are not determinate. */
const VAGUE_STEPS = Number(process.env.VS ?? 30_000);
/** More objects from one function would make sets that are too large once a region sees them. */
const OBJECTS_PER_FUNCTION = Number(process.env.OF ?? 400);
const MAX_ROUNDS = 5000;

/** A reading of the meters. */
export interface Mark {
  readonly steps: number;
  readonly objects: number;
  readonly progress: number;
}

class Account {
  idleSteps = 0;
  idleObjects = 0;
  vagueSteps = 0;
  objects = 0;

  get isEmpty(): boolean {
    return this.idleSteps > IDLE_STEPS || this.idleObjects > IDLE_OBJECTS;
  }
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
  readonly #functions = new Map<IRFunction, Account>();

  /** The budget may have served a pre-analysis already. */
  readonly #stepsBefore: number;

  constructor(private readonly budget: Budget) {
    this.#stepsBefore = budget.steps;
  }

  get isSpent(): boolean {
    return this.budget.steps - this.#stepsBefore > TOTAL_STEPS;
  }

  mark(): Mark {
    return { steps: this.budget.steps, objects: this.#objects, progress: this.#progress };
  }

  noteProgress(): void {
    this.#progress++;
  }

  noteObject(maker: IRFunction): void {
    this.#objects++;
    this.#accountOf(maker).objects++;
  }

  mayInline({ fn, args }: Invocation): boolean {
    const account = this.#accountOf(fn);
    if (this.isSpent || account.objects > OBJECTS_PER_FUNCTION) return false;
    if (!args.leading.every(isDeterminate) && account.vagueSteps > VAGUE_STEPS) return false;
    return !account.isEmpty || args.leading.some(carriesName);
  }

  chargeCall({ fn, args }: Invocation, before: Mark): void {
    const account = this.#accountOf(fn);
    if (!args.leading.every(isDeterminate)) account.vagueSteps += this.budget.steps - before.steps;
    if (!args.leading.some(carriesName)) this.#chargeIfIdle(account, before);
  }

  /** Notes that the first round of a loop begins. */
  beginLoop(outer: Partition): void {
    this.#loopIn(outer).mark = this.mark();
    this.#loopIn(outer).account = new Account();
  }

  /** Charges the round that has just ended, and tells whether another may follow. */
  mayUnroll(round: Partition): boolean {
    const loop = this.#loopIn(round.parent!);
    this.#chargeIfIdle(loop.account, loop.mark);
    loop.mark = this.mark();
    return !this.isSpent && !loop.account.isEmpty && round.round! < MAX_ROUNDS;
  }

  /** Loops with the same parent run one after the other, so they can take turns with one record. */
  #loopIn(outer: Partition): { mark: Mark; account: Account } {
    return outer.remember(this, undefined, () => ({ mark: this.mark(), account: new Account() }));
  }

  #chargeIfIdle(account: Account, before: Mark): void {
    if (this.#progress !== before.progress) return;
    account.idleSteps += this.budget.steps - before.steps;
    account.idleObjects += this.#objects - before.objects;
  }

  #accountOf(fn: IRFunction): Account {
    let account = this.#functions.get(fn);
    if (!account) this.#functions.set(fn, (account = new Account()));
    return account;
  }
}
