import type { Block } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister } from '../../frontend/ir/operands.ts';
import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Frame } from './frames.ts';
import { generate } from './instructions.ts';

/** The node of each register. A register gets a new node at each definition, and at joins, as in SSA form. */
export type Registers = (Node | undefined)[];

/** Generates the constraints of a frame, block by block as each becomes reachable. */
export class Walk {
  /** By block, once it is reached: the nodes of its `liveIn`. */
  readonly #entries: (Node[] | undefined)[] = [];
  readonly #registers: Registers;
  readonly #pending: Block[] = [];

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
    this.#enter(blocks[0], blocks[0].liveIn.map(initial));
  }

  #enter(block: Block, nodes: Node[]): void {
    const { solver, conditions } = this.analysis;
    const { region, shape } = this.frame;
    const { joins, varies } = shape;
    let entry = this.#entries[block.index];
    if (!entry) {
      entry = joins[block.index]
        ? nodes.map((node, i) => (varies[block.liveIn[i]] ? solver.node(region) : conditions.unnarrowed(node)))
        : nodes;
      this.#entries[block.index] = entry;
      if (this.#pending.push(block) === 1) solver.later(() => this.#drain());
    }
    if (!joins[block.index]) return;
    // r = φ(r₁, …, rₙ):  ⟦rᵢ⟧ ⊆ ⟦r⟧
    for (let i = 0; i < nodes.length; i++) if (varies[block.liveIn[i]]) solver.include(nodes[i], entry[i]);
  }

  #drain(): void {
    for (const block of this.#pending) this.#generate(block);
    this.#pending.length = 0;
  }

  #liveNodes(block: Block): Node[] {
    return block.liveIn.map((register) => this.#registers[register] ?? this.analysis.values.undefined);
  }

  #generate(block: Block): void {
    const { analysis, frame } = this;
    const registers = this.#registers;
    const { handler, liveIn } = block;
    analysis.budget.step();
    if (frame.fn.role !== 'glue') analysis.observations.blocks.add(block);

    const entry = this.#entries[block.index]!;
    for (let i = 0; i < liveIn.length; i++) registers[liveIn[i]] = entry[i];
    // catch (e):  thrown ⊆ ⟦e⟧
    if (block.exception !== NONE) registers[block.exception] = analysis.thrown(frame);

    // A handler sees every state that the block passes through.
    if (handler) this.#enter(handler, this.#liveNodes(handler));
    for (const instruction of block.instructions) {
      const node = generate(analysis, instruction, frame, registers);
      const target = definedRegister(instruction);
      if (target === NONE || registers[target] === node) continue;
      registers[target] = node;
      if (handler && handler.liveIn.includes(target)) this.#enter(handler, this.#liveNodes(handler));
    }
    this.#leave(block);
  }

  #leave({ terminator }: Block): void {
    const { analysis, frame } = this;
    const read = (register: Register): Node => analysis.read(this.#registers, register);
    switch (terminator.op) {
      case 'jump':
      case 'split':
        return this.#enter(terminator.next, this.#liveNodes(terminator.next));
      case 'branch':
        for (const next of [terminator.then, terminator.otherwise]) {
          const nodes = this.#liveNodes(next);
          const take = (): void => this.#enter(next, nodes);
          if (terminator.then === terminator.otherwise) take();
          else analysis.conditions.when(read(terminator.condition), next === terminator.then, take);
        }
        return;
      case 'return':
        // return v:  ⟦v⟧ ⊆ result
        return analysis.solver.include(read(terminator.value), frame.ports.result);
      case 'throw':
        // throw v:  ⟦v⟧ ⊆ thrown
        return analysis.solver.include(read(terminator.value), analysis.thrown(frame));
    }
  }
}
