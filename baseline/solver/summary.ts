import type { Block, IRFunction } from '../../frontend/ir/functions.ts';
import { DenseStore } from '../dense-store.ts';
import { Value } from '../domains/values.ts';
import type { Loop } from '../flow/loops.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Reader } from '../heap/entries.ts';
import type { Entry, Exit, Frame } from '../semantics/frame.ts';
import type { Machine } from '../semantics/machine.ts';
import type { Context } from '../sensitivities/sensitivity.ts';

/** Brings one summary up to date, as often as it is asked to. */
export interface SummaryStore {
  entryChanged(): void;
  solve(): void;
}

export type StoreFactory = (machine: Machine, summary: Summary) => SummaryStore;

/** Where a summary of just a loop starts. */
export interface LoopEntry {
  readonly loop: Loop;
  readonly block: Block;
  readonly registers: readonly Value[];
}

/** One function in one context, or one loop, for all who enter it in a region. */
export class Summary implements Exit {
  returned = Value.BOTTOM;
  thrown = Value.BOTTOM;
  /** For a loop: the live registers at each block through which it is left. */
  readonly exits = new Map<Block, Value[]>();
  readonly callers = new Set<Reader>();
  isScheduled = false;
  /** What its evaluations have taken. */
  steps = 0;
  #isWidened = false;
  readonly frame: Frame;
  readonly firstPartition: Partition;
  readonly store: SummaryStore;

  constructor(
    private readonly machine: Machine,
    readonly context: Context,
    createFrame: (exit: Exit) => Frame,
    createStore: StoreFactory,
    private readonly onChange: (summary: Summary) => void,
    readonly loopEntry?: LoopEntry,
  ) {
    this.frame = createFrame(this);
    this.firstPartition = this.frame.partition;
    this.store = createStore(machine, this);
  }

  get firstBlock(): Block {
    return this.loopEntry?.block ?? this.frame.plan.code.blocks[0];
  }

  /** Asks for the store to be run again. */
  schedule(): void {
    if (this.isScheduled || this.#isWidened) return;
    this.isScheduled = true;
    this.onChange(this);
  }

  absorb(more: Entry): void {
    if (this.#isWidened) return;
    const old = this.frame.entry;
    const callee = this.#grow(old.callee, more.callee);
    const receiver = this.#grow(old.receiver, more.receiver);
    const newTarget = this.#grow(old.newTarget, more.newTarget);
    const scope = this.#grow(old.scope, more.scope);
    const args = old.args.join(more.args, (known, value) => this.#grow(known, value));
    if (
      callee === old.callee &&
      receiver === old.receiver &&
      newTarget === old.newTarget &&
      scope === old.scope &&
      args === old.args
    )
      return;
    this.frame.entry = { callee, receiver, newTarget, scope, args };
    this.store.entryChanged();
  }

  returns(value: Value): void {
    if (this.returned !== (this.returned = this.#grow(this.returned, this.machine.heap.share(value))))
      this.#wakeCallers();
  }

  /** Ends its evaluation for good. What `payer` calls from now on is for the contour to say. */
  widen(payer: IRFunction): void {
    this.machine.observations.unfinishedFunctions.add(payer);
    this.#isWidened = true;
    this.isScheduled = false;
    if (!this.returned.isBottom || this.loopEntry) return;
    this.returned = this.machine.builtins.opaque;
    this.#wakeCallers();
  }

  throws(value: Value): void {
    const { heap } = this.machine;
    // The state goes on along the paths that do not throw, where the objects have not escaped.
    const before = value.objects.some((label) => label.isRecent) ? { local: heap.snapshot() } : undefined;
    if (this.thrown !== (this.thrown = this.#grow(this.thrown, heap.share(value)))) this.#wakeCallers();
    if (before) heap.restore(before.local);
  }

  isOutside(block: Block): boolean {
    return this.loopEntry !== undefined && !this.loopEntry.loop.blocks.has(block);
  }

  /** Takes the current state, which has left the loop. */
  leaveLoop(): void {
    const { frame } = this;
    const known = this.exits.get(frame.block);
    const values = [...frame.block.liveIn, frame.block.exception].map((register, i) =>
      this.machine.heap.share(frame.get(register)).join(known?.[i] ?? Value.BOTTOM),
    );
    this.exits.set(frame.block, values);
  }

  #grow(known: Value, more: Value): Value {
    const joined = known.join(this.machine.admit(known, more));
    return joined === known ? known : this.machine.heap.shared!.widen(joined);
  }

  #wakeCallers(): void {
    for (const caller of this.callers) caller.invalidate();
  }
}

/** Whatever has changed, the whole activation is evaluated again. */
export const denseSummaryStore: StoreFactory = (machine, summary) => {
  const { frame, loopEntry } = summary;
  const reader = { invalidate: (): void => summary.schedule() };
  const leaves = (): boolean => summary.isOutside(frame.block) && (summary.leaveLoop(), true);
  return {
    entryChanged: reader.invalidate,
    solve(): void {
      machine.heap.reader = reader;
      machine.heap.restore(undefined);
      frame.registers = loopEntry ? [...loopEntry.registers] : new Array<Value>(frame.plan.registerCount);
      frame.partition = summary.firstPartition;
      new DenseStore(machine, frame, loopEntry && leaves).run(summary.firstBlock);
      frame.registers = [];
    },
  };
};
