import { isRead, reassignedRegister } from '../baseline/flow/fields.ts';
import { checkedRegister, writtenRegister, type Plan } from '../baseline/flow/plan.ts';
import type { Block } from '../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Register } from '../frontend/ir/instructions.ts';
import { usedRegisters } from '../frontend/ir/operands.ts';
import { JoinNodes } from './join-nodes.ts';
import { keyWrittenBy, type PredictedWrites } from './predicted-writes.ts';

/** What one block has to do with the locations: registers, fields, and the recent objects taken together. */
export interface BlockDefUse {
  /** The registers and fields that enter the block. The other arrays are parallel to this one. */
  readonly carried: readonly Register[];
  readonly isUsed: readonly boolean[];
  /** Whether definitions meet here. */
  readonly isJoin: readonly boolean[];
  readonly joinsHeap: boolean;
  readonly defined: ReadonlySet<Register>;
}

/**
 * The def/use sets and join nodes of a function, by block index.
 *
 * A call defines the fields that the contour says it writes, and all others bypass it. The join nodes of a field do not
 * rely on that: they are placed as if every step wrote it, so they are already there if the contour turns out wrong.
 */
export function defUseOf(plan: Plan, predicted: PredictedWrites | undefined): BlockDefUse[] {
  const { blocks } = plan.code;
  const sets = blocks.map((block) => setsOf(plan, block, predicted));
  const definers = new Map<Register, Block[]>();
  for (const block of blocks) {
    for (const register of [...sets[block.index].defined, block.exception]) {
      if (register === NONE || register >= plan.code.carriedCount) continue;
      const known = definers.get(register);
      if (known) known.push(block);
      else definers.set(register, [block]);
    }
  }
  const joinNodes = new JoinNodes(plan);
  const joins = new Map([...definers].map(([register, defining]) => [register, joinNodes.of(defining)]));
  const heapJoins = joinNodes.of(blocks);
  return blocks.map((block) => {
    const carried = plan.carriedInto(block);
    const joinsOf = (register: Register): Set<Block> | undefined =>
      register < plan.code.registerCount ? joins.get(register) : heapJoins;
    return {
      carried,
      isUsed: carried.map((register) => sets[block.index].used.has(register)),
      isJoin: carried.map((register) => register === block.exception || (joinsOf(register)?.has(block) ?? false)),
      joinsHeap: heapJoins.has(block),
      defined: sets[block.index].defined,
    };
  });
}

function setsOf(
  plan: Plan,
  block: Block,
  predicted: PredictedWrites | undefined,
): { used: Set<Register>; defined: Set<Register> } {
  const used = new Set<Register>();
  const defined = new Set<Register>();
  const use = (register: Register): void => void (defined.has(register) || used.add(register));
  if (block.index === 0) {
    for (let register = 0; register < FIRST_PARAMETER + plan.code.parameterCount; register++) defined.add(register);
    for (const { register } of plan.fields) defined.add(register);
  }
  for (const step of block.instructions) {
    usedRegisters(step).forEach(use);
    // An assignment that is not a plain write leaves the field as it was, so a later read may still need its input.
    const field = plan.fieldAt(step);
    if (field && isRead(step)) used.add(field.register);
    if (field) defined.add(field.register);
    defined.add(checkedRegister(step));
    for (const { register, base, key } of plan.fields) {
      const isRebased = base !== NONE && base === reassignedRegister(step);
      if (isRebased || keyWrittenBy(step) === key || predicted?.mayWrite(step.site, key)) defined.add(register);
    }
    defined.add(writtenRegister(step));
  }
  defined.add(plan.guards[block.index]?.register ?? NONE);
  // A test such as `Object.hasOwn(table, key)` narrows its second argument too.
  const last = block.instructions.at(-1);
  if (block.terminator.op === 'branch' && last?.op === 'call' && last.args.length === 2) defined.add(last.args[1]);
  usedRegisters(block.terminator).forEach(use);
  defined.add(writtenRegister(block.terminator));
  for (const register of plan.latches[block.index]?.registers ?? []) {
    used.add(register);
    defined.add(register);
  }
  defined.delete(NONE);
  return { used, defined };
}
