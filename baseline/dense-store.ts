import type { Block } from '../frontend/ir/functions.ts';
import type { ObjectMap } from './domains/object-maps.ts';
import type { Value } from './domains/values.ts';
import { MERGED, precedes, type Partition, type Point } from './flow/partitions.ts';
import { PriorityQueue } from './flow/priority-queue.ts';
import { joinHeaps } from './heap/heap.ts';
import { evaluateBlock } from './semantics/blocks.ts';
import type { Frame, Store } from './semantics/frame.ts';
import type { Machine } from './semantics/machine.ts';

/** All that is known on entry to a block. */
interface State extends Point {
  readonly block: Block;
  /** Those of the registers that are carried into the block. */
  readonly values: Value[];
  heap: ObjectMap;
  isQueued: boolean;
}

/** Runs one activation to its end by sending whole states along control flow. It keeps nothing afterwards. */
export class DenseStore implements Store {
  #states: Map<Partition, Map<Block, State>> | undefined;
  #queue: PriorityQueue<State> | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly frame: Frame,
    /** Gets the first look at each block, and tells whether it has dealt with it. */
    private readonly intercept?: (frame: Frame) => boolean,
  ) {
    frame.store = this;
  }

  /** Whether another path through the activation is waiting. */
  get hasPending(): boolean {
    return this.#queue !== undefined && this.#queue.size > 0;
  }

  run(start: Block): void {
    const { machine, frame } = this;
    frame.block = start;
    for (;;) {
      const next = this.intercept?.(frame) ? undefined : evaluateBlock(machine);
      if (!(next && this.#goTo(next)) && !this.#load()) return;
    }
  }

  /** Tells whether the current state can simply carry on, as no other will meet it in the block. */
  #goTo(block: Block): boolean {
    const { frame } = this;
    const partition = this.machine.scheduler.partitionAt(block);
    if ((this.hasPending && frame.plan.isJoin(block)) || this.#isFixpointHead(block, partition)) {
      this.flow(block, partition);
      return false;
    }
    frame.block = block;
    frame.partition = partition;
    return true;
  }

  flow(block: Block, partition: Partition): void {
    const { frame } = this;
    const carried = frame.plan.carriedInto(block);
    const heap = this.machine.heap.snapshot();
    let states = (this.#states ??= new Map<Partition, Map<Block, State>>()).get(partition);
    if (!states) this.#states.set(partition, (states = new Map<Block, State>()));
    let state = states.get(block);
    if (!state) {
      const position = frame.plan.shape.position[block.index];
      states.set(
        block,
        (state = {
          block,
          partition,
          position,
          values: carried.map((register) => frame.get(register)),
          heap,
          isQueued: false,
        }),
      );
    } else {
      const { values } = state;
      let grew = state.heap !== (state.heap = joinHeaps(state.heap, heap));
      for (let i = 0; i < carried.length; i++)
        if (values[i] !== (values[i] = values[i].join(frame.get(carried[i])))) grew = true;
      if (!grew) return;
    }
    if (!state.isQueued) (this.#queue ??= new PriorityQueue<State>(precedes)).push(state);
    state.isQueued = true;
  }

  #load(): boolean {
    const state = this.#queue?.pop();
    if (!state) return false;
    const { frame } = this;
    const { block, partition, values } = state;
    state.isQueued = false;
    if (!this.#isFixpointHead(block, partition)) this.#states!.get(partition)!.delete(block);
    frame.plan.carriedInto(block).forEach((register, i) => frame.set(register, values[i]));
    frame.block = block;
    frame.partition = partition;
    this.machine.heap.restore(state.heap);
    return true;
  }

  /** Every cycle passes such a point, so only there does a state have to be kept for comparison. */
  #isFixpointHead(block: Block, { round, loop }: Partition): boolean {
    return round === MERGED && loop!.head === block && this.machine.heap.shared !== undefined;
  }
}
