import type { Block } from './functions.ts';
import { NONE, type Instruction, type Register } from './instructions.ts';
import { definedRegister, normalSuccessors, usedRegisters } from './operands.ts';

/**
 * For each block, in ascending order, the registers that may be read before they are written from there on.
 * `blocks[i].index` must be `i`. Instructions that `ignore` picks neither read nor write.
 */
export function computeLiveIn(blocks: readonly Block[], ignore?: (step: Instruction) => boolean): Register[][] {
  const predecessors = blocks.map((): number[] => []);
  const covered = blocks.map((): number[] => []);
  const readers: (number[] | undefined)[] = [];
  const writers: (number[] | undefined)[] = [];
  const note = (table: (number[] | undefined)[], register: Register, index: number): void => {
    const known = table[register];
    if (!known) table[register] = [index];
    else if (known.at(-1) !== index) known.push(index);
  };
  const read = (registers: Register[], index: number): void => {
    for (const register of registers) if (writers[register]?.at(-1) !== index) note(readers, register, index);
  };

  for (const block of blocks) {
    const { index } = block;
    for (const next of normalSuccessors(block)) predecessors[next.index].push(index);
    if (block.handler) covered[block.handler.index].push(index);
    if (block.exception !== NONE) note(writers, block.exception, index);
    for (const step of block.instructions) {
      if (ignore?.(step)) continue;
      read(usedRegisters(step), index);
      const target = definedRegister(step);
      if (target !== NONE) note(writers, target, index);
    }
    read(usedRegisters(block.terminator), index);
  }

  // One register at a time, walk backwards from its reads until a write stops the walk.
  const liveIn = blocks.map((): Register[] => []);
  const writes = new Int32Array(blocks.length).fill(NONE);
  readers.forEach((pending = [], register) => {
    for (const index of writers[register] ?? []) writes[index] = register;
    for (let index = pending.pop(); index !== undefined; index = pending.pop()) {
      if (liveIn[index].at(-1) === register || blocks[index].exception === register) continue;
      liveIn[index].push(register);
      for (const predecessor of predecessors[index]) if (writes[predecessor] !== register) pending.push(predecessor);
      // The throw may come before the write, so a write does not stop what the handler needs.
      for (const thrower of covered[index]) pending.push(thrower);
    }
  });
  return liveIn;
}
