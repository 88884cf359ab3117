import { DenseStore } from '../dense-store.ts';
import type { ObjectMap } from '../domains/object-maps.ts';
import { Value } from '../domains/values.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Plan } from '../flow/plan.ts';
import { joinHeaps } from '../heap/heap.ts';
import { Frame, type Exit } from '../semantics/frame.ts';
import type { Invocation, Machine } from '../semantics/machine.ts';

/** A call that is evaluated in the caller's own state, as if the callee's code stood at the site. */
export class InlineCall implements Exit {
  readonly frame: Frame;
  readonly #store: DenseStore;
  #result = Value.BOTTOM;
  /** The join of the heaps at the returns so far, unless the only return is the last thing that happens. */
  #after: { heap: ObjectMap } | undefined;

  constructor(
    private readonly machine: Machine,
    readonly invocation: Invocation,
    plan: Plan,
    partition: Partition,
    intercept?: (frame: Frame) => boolean,
  ) {
    const { fn, origin, isAlternative } = invocation;
    const caller = machine.frame as Frame | undefined;
    const isAmongOthers = isAlternative || (caller?.isAlternative ?? false);
    this.frame = new Frame(
      fn,
      plan,
      invocation,
      this,
      partition,
      fn.role === 'glue' ? origin : undefined,
      caller,
      isAmongOthers,
    );
    if (machine.monitor?.passes) this.frame.entry = machine.monitor.passes(invocation, this.frame, machine);
    this.frame.registers = new Array<Value>(plan.registerCount);
    this.#store = new DenseStore(machine, this.frame, intercept);
  }

  /** Whether the path being followed is only one of several through this call. */
  get isUncertain(): boolean {
    return this.invocation.isAlternative || this.#store.hasPending || !this.#result.isBottom;
  }

  run(): Value {
    const { machine, frame } = this;
    machine.frame = frame;
    this.#store.run(frame.plan.code.blocks[0]);
    machine.frame = frame.caller!;
    if (this.#after) machine.heap.restore(this.#after.heap);
    return this.#result;
  }

  returns(value: Value): void {
    this.#result = this.#result.join(value);
    if (!this.#after && !this.#store.hasPending) return;
    const heap = this.machine.heap.snapshot();
    this.#after = { heap: this.#after ? joinHeaps(this.#after.heap, heap) : heap };
  }

  throws(value: Value): void {
    const { machine, frame } = this;
    if (!frame.caller) return;
    machine.frame = frame.caller;
    machine.raise(value);
    machine.frame = frame;
  }
}
