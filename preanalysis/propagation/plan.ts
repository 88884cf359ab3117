import type { Block, Code } from '../../frontend/ir/functions.ts';
import type { Instruction, Register } from '../../frontend/ir/instructions.ts';
import { successors } from '../../frontend/ir/operands.ts';
import type { Site } from '../../frontend/ir/sites.ts';

/** What is read off a function's code once, for all its frames. */
export class Plan {
  /** An instruction's index in this list is its position. */
  readonly instructions: Instruction[] = [];
  /** By block: the position of its first instruction. */
  readonly starts: number[] = [];
  /** By key: the index of each captured variable of which a frame has its own. */
  readonly variables = new Map<string, number>();
  /** The calls that are written in the source. */
  readonly callSites: { readonly block: number; readonly site: Site }[] = [];
  readsExtraArguments = false;
  returns = false;
  /** Whether it makes closures or writes under computed keys, and so would mix what its callers keep apart. */
  mixes = false;
  #regions: Map<Block, ReadonlySet<Block>> | undefined = undefined;

  constructor(readonly code: Code) {
    for (const block of code.blocks) {
      this.starts.push(this.instructions.length);
      this.returns ||= block.terminator.op === 'return';
      for (const instruction of block.instructions) this.#add(instruction, block.index);
    }
  }

  /** The blocks after a split in which its key, or a copy of it, is live. */
  region(key: Register, first: Block): ReadonlySet<Block> {
    const known = this.#regions?.get(first);
    if (known) return known;
    const copies = new Set([key]);
    for (const step of this.instructions) if (step.op === 'move' && step.source === key) copies.add(step.target);
    const region = new Set([first]);
    for (const block of region) {
      for (const next of successors(block)) if (next.liveIn.some((register) => copies.has(register))) region.add(next);
    }
    (this.#regions ??= new Map<Block, ReadonlySet<Block>>()).set(first, region);
    return region;
  }

  #add(instruction: Instruction, block: number): void {
    const { op } = instruction;
    this.instructions.push(instruction);
    if (op === 'arguments' || op === 'rest') this.readsExtraArguments = true;
    else if (op === 'closure' || (op === 'set' && typeof instruction.key !== 'string')) this.mixes = true;
    else if ((op === 'call' || op === 'construct') && instruction.explicit)
      this.callSites.push({ block, site: instruction.site });
    else if (op === 'newScope') {
      for (const { key } of instruction.scope.variables) {
        if (!this.variables.has(key)) this.variables.set(key, this.variables.size);
      }
    }
  }
}
