import type { ObjectMap } from '../baseline/domains/object-maps.ts';
import { Flag, Value } from '../baseline/domains/values.ts';
import { precedes, type Partition, type Point } from '../baseline/flow/partitions.ts';
import { PriorityQueue } from '../baseline/flow/priority-queue.ts';
import { joinHeaps } from '../baseline/heap/heap.ts';
import type { Reader } from '../baseline/heap/entries.ts';
import { evaluateBlock } from '../baseline/semantics/blocks.ts';
import type { Store } from '../baseline/semantics/frame.ts';
import type { Machine } from '../baseline/semantics/machine.ts';
import type { Summary, SummaryStore } from '../baseline/solver/summary.ts';
import type { Block } from '../frontend/ir/functions.ts';
import { Cell } from './cells.ts';
import type { BlockDefUse } from './def-use.ts';

/** Stands in a register that the block does not use. If it is still there afterwards, the location bypassed the block. */
const BYPASSING = Value.from({ flags: Flag.stale });

const joinValues = (left: Value, right: Value): Value => left.join(right);

/** How one location reaches a node: in a cell of the node's own, or in that of an earlier definition. */
class Input<T> {
  constructor(
    public cell: Cell<T>,
    public isOwn: boolean,
    public isUsed: boolean,
  ) {}
}

/** A block in a partition. */
class Node implements Point, Reader {
  readonly inputs: Input<Value>[] = [];
  heap!: Input<ObjectMap>;
  isQueued = false;

  constructor(
    readonly block: Block,
    readonly partition: Partition,
    readonly position: number,
    /** The node that first reached it. Where there is no join node, all paths bring the same definition as this one. */
    readonly parent: Node | undefined,
    private readonly store: SparseStore,
  ) {}

  invalidate(): void {
    this.store.enqueue(this);
  }

  /** The cells that it has read from before stay dependencies. */
  connect<T>(input: Input<T>, cell: Cell<T>): void {
    input.cell = cell;
    if (input.isUsed) cell.addUser(this);
    this.invalidate();
  }
}

/**
 * Sends each value straight from its definition to its uses, so that a change wakes only the blocks that depend on it.
 * A block is connected to a successor when control first reaches that edge, exception edges included.
 */
export class SparseStore implements Store, SummaryStore {
  readonly #nodes = new Map<Partition, (Node | undefined)[]>();
  readonly #queue = new PriorityQueue<Node>(precedes);
  readonly #start: Node;
  #current!: Node;
  #isSolving = false;

  constructor(
    private readonly machine: Machine,
    private readonly summary: Summary,
    private readonly defUse: readonly BlockDefUse[],
  ) {
    const { firstBlock, firstPartition, loopEntry, frame } = summary;
    frame.store = this;
    this.#isSolving = true;
    this.#start = this.#createNode(firstBlock, firstPartition, undefined);
    defUse[firstBlock.index].carried.forEach((register, i) =>
      this.#start.inputs[i].cell.add(loopEntry?.registers[register] ?? Value.BOTTOM),
    );
    this.#isSolving = false;
  }

  /** Every cell there is, for inspection. */
  cells(): Cell<unknown>[] {
    const nodes = [...this.#nodes.values()].flat().filter((node) => node !== undefined);
    return [
      ...new Set(nodes.flatMap((node) => [node.heap.cell, ...node.inputs.map((input) => input.cell)])),
    ] as Cell<unknown>[];
  }

  entryChanged(): void {
    this.enqueue(this.#start);
  }

  enqueue(node: Node): void {
    if (node.isQueued) return;
    node.isQueued = true;
    this.#queue.push(node);
    if (!this.#isSolving) this.summary.schedule();
  }

  solve(): void {
    const { frame } = this.summary;
    this.#isSolving = true;
    frame.registers = new Array<Value>(frame.plan.registerCount);
    for (let node = this.#queue.pop(); node; node = this.#queue.pop()) this.#evaluate(node);
    frame.registers = [];
    this.#isSolving = false;
  }

  #evaluate(node: Node): void {
    const { machine, summary } = this;
    const { frame } = summary;
    const { heap } = machine;
    node.isQueued = false;
    this.#current = node;
    frame.block = node.block;
    frame.partition = node.partition;
    const { carried } = this.defUse[node.block.index];
    node.inputs.forEach(({ cell, isUsed }, i) => frame.set(carried[i], isUsed ? cell.value : BYPASSING));
    heap.restore(node.heap.cell.value);
    heap.reader = node;
    heap.usedLocal = false;
    const next = summary.isOutside(node.block) ? summary.leaveLoop() : evaluateBlock(machine);
    if (next) this.flow(next, machine.scheduler.partitionAt(next));
    this.#noteHeapUse(node);
  }

  /** Whether a block touches recent objects depends on values, so that is found out by running it. */
  #noteHeapUse(node: Node): boolean {
    if (this.machine.heap.usedLocal && !node.heap.isUsed) {
      node.heap.isUsed = true;
      node.heap.cell.addUser(node);
    }
    return node.heap.isUsed;
  }

  flow(block: Block, partition: Partition): void {
    const source = this.#current;
    const { frame } = this.summary;
    const from = this.defUse[source.block.index];
    const target = this.#nodes.get(partition)?.[block.index] ?? this.#createNode(block, partition, source);
    this.defUse[block.index].carried.forEach((register, i) => {
      const input = source.inputs[from.carried.indexOf(register)] as Input<Value> | undefined;
      const value = frame.get(register);
      const isUntouched = input !== undefined && (value === BYPASSING || value === input.cell.value);
      const isDefined = !isUntouched || register === block.exception || from.defined.has(register);
      this.#pass(
        source,
        target,
        target.inputs[i],
        value === BYPASSING || !isDefined ? input!.cell : { value },
        isDefined,
        Value.BOTTOM,
        joinValues,
      );
    });
    const touchesHeap = this.#noteHeapUse(source);
    this.#pass(
      source,
      target,
      target.heap,
      touchesHeap ? { value: this.machine.heap.snapshot() } : source.heap.cell,
      touchesHeap,
      undefined,
      joinHeaps,
    );
  }

  /** Brings one location over one edge: as a value if the source has computed it, and otherwise as a dependency. */
  #pass<T>(
    source: Node,
    target: Node,
    input: Input<T>,
    what: Cell<T> | { value: T },
    isDefined: boolean,
    bottom: T,
    join: (left: T, right: T) => T,
  ): void {
    if (isDefined && !input.isOwn) {
      const inherited = input.cell as Cell<T> | undefined;
      input.isOwn = true;
      target.connect(input, new Cell(bottom, join));
      if (source !== target.parent) inherited?.flowInto(input.cell);
    }
    if (!(what instanceof Cell)) input.cell.add(what.value);
    else if (input.isOwn) what.flowInto(input.cell);
    else if (source === target.parent && input.cell !== what) target.connect(input, what);
  }

  #createNode(block: Block, partition: Partition, parent: Node | undefined): Node {
    const { frame } = this.summary;
    const node = new Node(block, partition, frame.plan.shape.position[block.index], parent, this);
    const { isUsed, isJoin, joinsHeap } = this.defUse[block.index];
    const inputFor = <T>(owns: boolean, uses: boolean, bottom: T, join: (left: T, right: T) => T): Input<T> => {
      const input = new Input<T>(undefined!, owns, uses);
      if (owns) node.connect(input, new Cell(bottom, join));
      return input;
    };
    const leavesLoop = this.summary.isOutside(block);
    isJoin.forEach((joins, i) =>
      node.inputs.push(inputFor(joins || !parent, isUsed[i] || leavesLoop, Value.BOTTOM, joinValues)),
    );
    node.heap = inputFor<ObjectMap>(joinsHeap || !parent, false, undefined, joinHeaps);
    let nodes = this.#nodes.get(partition);
    if (!nodes) this.#nodes.set(partition, (nodes = []));
    nodes[block.index] = node;
    this.enqueue(node);
    return node;
  }
}
