import type { Block, Code } from '../../frontend/ir/functions.ts';
import { NONE, type Instruction, type Register, type Terminator } from '../../frontend/ir/instructions.ts';
import { definedRegister, normalSuccessors, successors } from '../../frontend/ir/operands.ts';
import { findFields, readsOfBases, testedRead, type Field, type Read } from './fields.ts';
import { decisiveParameter, guardOf, type Guard } from './guards.ts';
import { shapeOf, type Loop, type Shape } from './loops.ts';

/** What a block with a back edge has to rename before the loop goes round again. */
export interface Latch {
  readonly loop: Loop;
  readonly registers: readonly Register[];
  /** Those of them that the loop increments. */
  readonly counters: readonly Register[];
}

const NO_FIELDS: ReadonlyMap<Instruction, Field> = new Map();

const isNote = (step: Instruction): boolean => step.op === 'move' && step.note !== undefined;

/** The check for the dead zone counts, because it takes the marker out of its register. */
export const writtenRegister = (step: Instruction | Terminator): Register =>
  step.op === 'checkInitialized' ? step.source : definedRegister(step);

/** The operand that the language checks: the base of an access, or a callee. */
export function checkedRegister(step: Instruction): Register {
  if (step.op === 'get' || step.op === 'set') return step.object;
  return step.op === 'call' || step.op === 'construct' ? step.callee : NONE;
}

/** What the interpreter knows about a function's code before it runs it. */
export class Plan {
  readonly shape: Shape;
  readonly fields: readonly Field[];
  /** For an access, the field from which its base has just been read. */
  readonly checkedFields: ReadonlyMap<Instruction, Field | undefined>;
  /** Includes the registers of the fields. */
  readonly registerCount: number;
  /** For each block that ends in a split, the blocks in which its values stay apart. */
  readonly extents = new Map<Block, ReadonlySet<Block>>();
  readonly latches: (Latch | undefined)[];
  readonly guards: (Guard | undefined)[];
  /** For each block whose branch tests a property or a variable in the heap, the read of it. */
  readonly testedReads: (Read | undefined)[];
  readonly decisiveParameter: number | undefined;
  /** How many instructions the code has. */
  readonly size: number;
  /** The blocks at which copies of the same code (rounds of a loop, cases of a split) come together. */
  readonly confluences = new Map<Block, ReadonlySet<Block>[]>();
  /** The registers that are tested for the dead zone. All others are known to be past it. */
  readonly checked = new Set<Register>();
  readonly #carried: (readonly Register[] | undefined)[];
  readonly #fieldsByStep: ReadonlyMap<Instruction, Field>;
  #methodNames: Map<Instruction, string> | undefined;

  constructor(
    readonly code: Code,
    tracksFields: boolean,
  ) {
    this.shape = shapeOf(code);
    const bases = tracksFields ? [...readsOfBases(code)].filter(([, read]) => read.op === 'get') : [];
    this.#fieldsByStep = tracksFields
      ? findFields(
          code,
          this.shape,
          bases.map(([, read]) => read),
        )
      : NO_FIELDS;
    this.checkedFields = tracksFields
      ? new Map(bases.map(([step, read]) => [step, this.#fieldsByStep.get(read)]))
      : NO_FIELDS;
    this.fields = [...new Set(this.#fieldsByStep.values())];
    this.testedReads = code.blocks.map(testedRead);
    this.registerCount = code.registerCount + this.fields.length;
    this.#carried = code.blocks.map(() => undefined);
    this.guards = code.blocks.map(guardOf);
    this.decisiveParameter = tracksFields ? decisiveParameter(code) : undefined;
    this.size = code.blocks.reduce(
      (size, block) => size + block.instructions.filter((step) => !isNote(step)).length,
      0,
    );
    this.latches = code.blocks.map((block) => this.#latchOf(block));
    for (const block of code.blocks) {
      for (const step of block.instructions) if (step.op === 'checkInitialized') this.checked.add(step.source);
      const loop = this.shape.loopOf[block.index];
      if (block.terminator.op === 'split') this.#addExtent(block, block.terminator.target, block.terminator.next);
      if (loop?.head !== block) continue;
      this.#addExits(loop.blocks);
      // A head that cannot decide its test sends the first round straight to the merged copy of the body.
      if (block.terminator.op === 'branch')
        for (const next of normalSuccessors(block)) this.#addConfluence(next, loop.blocks);
    }
  }

  /** The registers whose values enter the block. */
  carriedInto(block: Block): readonly Register[] {
    if (block.exception === NONE && this.fields.length === 0) return block.liveIn;
    return (this.#carried[block.index] ??= [
      ...block.liveIn,
      ...(block.exception === NONE ? [] : [block.exception]),
      ...this.fields.map((field) => field.register),
    ]);
  }

  /** Whether states can meet at the block. */
  isJoin(block: Block): boolean {
    return this.shape.predecessors[block.index].length > 1 || block.exception !== NONE || this.confluences.has(block);
  }

  fieldAt(step: Instruction): Field | undefined {
    return this.fields.length === 0 ? undefined : this.#fieldsByStep.get(step);
  }

  /** For a call `receiver.name(...)`, the name. */
  methodNameOf(call: Instruction): string | undefined {
    if (!this.#methodNames) {
      this.#methodNames = new Map();
      const reads = new Map<Register, Instruction | undefined>();
      for (const step of this.shape.order.flatMap((block) => block.instructions)) {
        const read = step.op === 'call' ? reads.get(step.callee) : undefined;
        if (step.op === 'call' && read?.op === 'get' && read.object === step.receiver && typeof read.key === 'string') {
          this.#methodNames.set(step, read.key);
        }
        const target = definedRegister(step);
        reads.set(target, reads.has(target) ? undefined : step);
      }
    }
    return this.#methodNames.get(call);
  }

  registersDefinedIn(blocks: Iterable<Block>): Set<Register> {
    const defined = new Set<Register>();
    for (const block of blocks) {
      defined.add(block.exception).add(definedRegister(block.terminator));
      defined.add(this.guards[block.index]?.register ?? NONE);
      for (const step of block.instructions) defined.add(writtenRegister(step));
    }
    for (const { register } of this.fields) defined.add(register);
    defined.delete(NONE);
    return defined;
  }

  #latchOf(block: Block): Latch | undefined {
    let loop = this.shape.loopOf[block.index];
    if (!loop) return undefined;
    const targets = normalSuccessors(block);
    while (loop && !targets.includes(loop.head)) loop = loop.parent;
    if (!loop) return undefined;
    const defined = this.registersDefinedIn(loop.blocks);
    const carried = new Set(targets.flatMap((target) => this.carriedInto(target)));
    const registers = [...carried].filter((register) => defined.has(register));
    const steps = [...loop.blocks].flatMap((member) => member.instructions);
    const incremented = new Set(
      steps.flatMap((step) => (step.op === 'unary' && step.operator === 'increment' ? step.target : [])),
    );
    return { loop, registers, counters: registers.filter((register) => incremented.has(register)) };
  }

  /** A split lasts while its register or a copy of it is needed, and at most to the end of the current round of the loop. */
  #addExtent(block: Block, register: Register, start: Block): void {
    const { loopOf } = this.shape;
    const around = loopOf[block.index];
    const holders = new Set([register]);
    for (const step of this.shape.order.flatMap((member) => member.instructions)) {
      if (step.op === 'move' && holders.has(step.source)) holders.add(step.target);
    }
    const extent = new Set<Block>();
    const add = (next: Block): void => {
      const loop = loopOf[next.index];
      if (next === around?.head || !next.liveIn.some((live) => holders.has(live))) return;
      if (loop === around) extent.add(next);
      else if (loop?.head === next && loop.parent === around) for (const member of loop.blocks) extent.add(member);
    };
    add(start);
    for (const member of extent) successors(member).forEach(add);
    if (extent.size === 0) return;
    this.extents.set(block, extent);
    this.#addExits(new Set([block, ...extent]), extent);
  }

  #addExits(copied: ReadonlySet<Block>, inside = copied): void {
    for (const block of inside)
      for (const next of successors(block)) if (!inside.has(next)) this.#addConfluence(next, copied);
  }

  #addConfluence(block: Block, copied: ReadonlySet<Block>): void {
    const known = this.confluences.get(block) ?? [];
    if (!known.includes(copied)) this.confluences.set(block, [...known, copied]);
  }
}
