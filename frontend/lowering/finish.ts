import type { Block, Code } from '../ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Instruction, type Register, type Terminator } from '../ir/instructions.ts';
import { computeLiveIn } from '../ir/liveness.ts';
import { definedRegister, normalSuccessors, successors, usedRegisters } from '../ir/operands.ts';
import type { Site } from '../ir/sites.ts';
import { renameRegisters } from './rename.ts';

/** A block under construction. */
export interface Draft extends Block {
  index: number;
  instructions: Instruction[];
  terminator: Terminator;
  handler: Draft | undefined;
  exception: Register;
  catches?: boolean;
  liveIn: Register[];
}

/** The blocks that `entry` reaches, numbered in reverse postorder, in which the body of a loop precedes its exit. */
export function orderBlocks(entry: Draft): Draft[] {
  const seen = new Set<Block>([entry]);
  const order: Draft[] = [];
  const path = [{ block: entry, pending: successors(entry) }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const next = top.pending.pop();
    if (!next) {
      order.push(top.block);
      path.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ block: next as Draft, pending: successors(next) });
    }
  }
  order.reverse().forEach((block, index) => (block.index = index));
  return order;
}

function skipEmpty(block: Block, limit: number): Block {
  let target = block;
  // The limit ends the walk around an empty loop.
  for (let steps = 0; steps < limit && target.instructions.length === 0 && target.terminator.op === 'jump'; steps++) {
    target = target.terminator.next;
  }
  return target;
}

/** Bypasses empty blocks, and joins each block with a successor that has no other way in. */
function straighten(draft: Draft[]): Draft[] {
  for (const { terminator } of draft) {
    if (terminator.op === 'branch') {
      terminator.then = skipEmpty(terminator.then, draft.length);
      terminator.otherwise = skipEmpty(terminator.otherwise, draft.length);
    } else if ('next' in terminator) terminator.next = skipEmpty(terminator.next, draft.length);
  }
  const blocks = orderBlocks(draft[0]);
  const ways = new Int32Array(blocks.length);
  for (const block of blocks) for (const next of normalSuccessors(block)) ways[next.index]++;
  const absorbed = new Set<Block>();
  for (const block of blocks) {
    while (!absorbed.has(block) && block.terminator.op === 'jump') {
      const { next } = block.terminator;
      if (ways[next.index] !== 1 || next.handler !== block.handler) break;
      for (const step of next.instructions) block.instructions.push(step);
      block.terminator = next.terminator;
      absorbed.add(next);
    }
  }
  const kept = blocks.filter((block) => !absorbed.has(block));
  kept.forEach((block, index) => (block.index = index));
  return kept;
}

function isPure(step: Instruction): boolean {
  const { op } = step;
  return op === 'move'
    ? !step.note
    : op === 'constant' || op === 'assume' || op === 'uninitialized' || op === 'staticScope';
}

export const isAssumption = (step: Instruction): boolean => step.op === 'assume';

/** Drops the copies, constants and assumptions whose result nothing reads. */
function dropUnread(blocks: readonly Draft[], registerCount: number): void {
  const liveIn = computeLiveIn(blocks, isAssumption);
  // A register is marked with the index of the block in which it is live, so the marks need no clearing.
  const live = new Int32Array(registerCount).fill(-1);
  const liveInHandler = new Int32Array(registerCount).fill(-1);
  for (const block of blocks) {
    const { index, instructions } = block;
    for (const next of normalSuccessors(block)) for (const register of liveIn[next.index]) live[register] = index;
    if (block.handler) for (const register of liveIn[block.handler.index]) liveInHandler[register] = index;
    for (const register of usedRegisters(block.terminator)) live[register] = index;
    const kept: Instruction[] = [];
    for (let position = instructions.length - 1; position >= 0; position--) {
      const step = instructions[position];
      const target = definedRegister(step);
      if (isPure(step) && live[target] !== index && liveInHandler[target] !== index) continue;
      if (target !== NONE) live[target] = -1;
      for (const register of usedRegisters(step)) live[register] = index;
      kept.push(step);
    }
    block.instructions = kept.reverse();
  }
}

/** Simplifies the graph and numbers its registers: `entryRegisters` first, then the other carried ones. */
export function finishCode(entry: Draft, entryRegisters: readonly Register[], registerCount: number, site: Site): Code {
  const draft = orderBlocks(entry);
  dropUnread(draft, registerCount);
  const blocks = straighten(draft);
  const liveIn = computeLiveIn(blocks);

  const unwritten = liveIn[0].filter((register) => !entryRegisters.includes(register));
  const defaults = unwritten.map((target): Instruction => ({ op: 'constant', site, target, value: undefined }));
  entry.instructions = defaults.concat(entry.instructions);
  liveIn[0] = liveIn[0].filter((register) => entryRegisters.includes(register));

  const numbers = new Int32Array(registerCount).fill(NONE);
  let count = 0;
  const rename = (register: Register): Register => {
    if (register === NONE) return NONE;
    if (numbers[register] === NONE) numbers[register] = count++;
    return numbers[register];
  };
  entryRegisters.forEach(rename);
  for (const block of blocks) {
    block.exception = rename(block.exception);
    block.liveIn = liveIn[block.index].map(rename).sort((left, right) => left - right);
  }
  const carriedCount = count;
  for (const block of blocks) {
    for (const step of block.instructions) renameRegisters(step, rename);
    renameRegisters(block.terminator, rename);
  }
  return { blocks, parameterCount: entryRegisters.length - FIRST_PARAMETER, carriedCount, registerCount: count };
}
