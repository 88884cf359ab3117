import type { Block } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister } from '../../frontend/ir/operands.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Frame } from './frames.ts';

/** The node of each register. A register gets a new node at each definition, and at joins, as in SSA form. */
export type Registers = (Node | undefined)[];

/** A copy of the blocks after a `split`, for one key; or the blocks outside any split. */
interface Partition {
  readonly region: ReadonlySet<Block> | undefined;
  /** By block, once it is reached: the nodes of its `liveIn`. */
  readonly entries: (Node[] | undefined)[];
}

/** Generates the constraints of a frame, block by block as each becomes reachable. */
export class Walk {
  readonly #root: Partition = { region: undefined, entries: [] };
  #partitions: Map<Block, Map<Token, Partition>> | undefined = undefined;
  readonly #registers: Registers;
  readonly #pending: { block: Block; partition: Partition }[] = [];

  constructor(
    private readonly analysis: Analysis,
    private readonly frame: Frame,
  ) {
    this.#registers = new Array<Node | undefined>(frame.shape.code.registerCount);
  }

  start(): void {
    const { analysis, frame } = this;
    const { callee, receiver, newTarget, args } = frame.ports;
    const { blocks, parameterCount } = frame.shape.code;
    const implicit = [callee, receiver, newTarget, analysis.values.nothing];
    const initial = (register: Register): Node => {
      const position = register - FIRST_PARAMETER;
      if (position < 0) return implicit[register];
      return position < parameterCount ? analysis.argument(args, position) : analysis.values.undefined;
    };
    this.#enter(blocks[0], this.#root, blocks[0].liveIn.map(initial));
  }

  #enter(block: Block, from: Partition, nodes: Node[]): void {
    const { solver } = this.analysis;
    const { joins, varies } = this.frame.shape;
    const partition = from.region?.has(block) ? from : this.#root;
    let entry = partition.entries[block.index];
    if (!entry) {
      entry = joins[block.index] ? nodes.map((node, i) => (varies[block.liveIn[i]] ? solver.node() : node)) : nodes;
      partition.entries[block.index] = entry;
      if (this.#pending.push({ block, partition }) === 1) solver.later(() => this.#drain());
    }
    if (!joins[block.index]) return;
    // r = φ(r₁, …, rₙ):  ⟦rᵢ⟧ ⊆ ⟦r⟧
    for (let i = 0; i < nodes.length; i++) if (varies[block.liveIn[i]]) solver.include(nodes[i], entry[i]);
  }

  #drain(): void {
    for (const { block, partition } of this.#pending) this.#generate(block, partition);
    this.#pending.length = 0;
  }

  #liveNodes(block: Block): Node[] {
    return block.liveIn.map((register) => this.#registers[register] ?? this.analysis.values.undefined);
  }

  #generate(block: Block, partition: Partition): void {
    const { analysis, frame } = this;
    const registers = this.#registers;
    const { handler, liveIn } = block;
    analysis.budget.step();
    if (frame.fn.role !== 'glue') analysis.observations.blocks.add(block);

    const entry = partition.entries[block.index]!;
    for (let i = 0; i < liveIn.length; i++) registers[liveIn[i]] = entry[i];
    // catch (e):  thrown ⊆ ⟦e⟧
    if (block.exception !== NONE) registers[block.exception] = analysis.caught();

    // A handler sees every state that the block passes through.
    if (handler) this.#enter(handler, partition, this.#liveNodes(handler));
    for (const instruction of block.instructions) {
      const node = analysis.generate(instruction, frame, registers);
      const target = definedRegister(instruction);
      if (target === NONE || registers[target] === node) continue;
      registers[target] = node;
      if (handler && handler.liveIn.includes(target)) this.#enter(handler, partition, this.#liveNodes(handler));
    }
    this.#leave(block, partition);
  }

  #leave({ terminator }: Block, partition: Partition): void {
    const { analysis, frame } = this;
    const read = (register: Register): Node => analysis.read(this.#registers, register);
    switch (terminator.op) {
      case 'jump':
        return this.#enter(terminator.next, partition, this.#liveNodes(terminator.next));
      case 'branch':
        for (const next of [terminator.then, terminator.otherwise]) {
          const nodes = this.#liveNodes(next);
          const take = (): void => this.#enter(next, partition, nodes);
          if (terminator.then === terminator.otherwise) take();
          else analysis.whenTruthiness(read(terminator.condition), next === terminator.then, take);
        }
        return;
      case 'split':
        return this.#split(terminator.target, terminator.next, partition);
      case 'return':
        // return v:  ⟦v⟧ ⊆ result
        return analysis.solver.include(read(terminator.value), frame.ports.result);
      case 'throw':
        // throw v:  ⟦v⟧ ⊆ thrown
        return analysis.solver.include(read(terminator.value), analysis.thrown);
    }
  }

  /** Correlation tracking. For each t ∈ ⟦key⟧ there is a copy of the following blocks in which ⟦key⟧ = {t}. */
  #split(key: Register, next: Block, from: Partition): void {
    const { analysis } = this;
    const nodes = this.#liveNodes(next);
    const position = next.liveIn.indexOf(key);
    const region = this.frame.shape.regions.get(next);
    if (position < 0 || !region) return this.#enter(next, from, nodes);

    const byBlock = (this.#partitions ??= new Map<Block, Map<Token, Partition>>());
    const partitions = byBlock.get(next) ?? new Map<Token, Partition>();
    byBlock.set(next, partitions);
    analysis.solver.forEach(nodes[position], (token) => {
      if (!partitions.has(token) && analysis.grantPartition(token)) partitions.set(token, { region, entries: [] });
      this.#enter(next, partitions.get(token) ?? this.#root, nodes.with(position, analysis.solver.singleton(token)));
    });
  }
}
