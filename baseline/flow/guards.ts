import type { Block, Code } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Instruction, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister, normalSuccessors, usedRegisters } from '../../frontend/ir/operands.ts';

/**
 * A branch on something that is computed from a variable, as in `if (isList(x))` or `if (x.nodeType)`. Evaluating the
 * test once for each kind of value that the variable holds sends only the fitting kinds down each side.
 */
export interface Guard {
  readonly register: Register;
  /** The position of the first instruction that has to be evaluated again for each kind. */
  readonly from: number;
  /** Whether objects of one kind may give different answers, as with `in`. */
  readonly asksEach: boolean;
}

/** The operand that the step asks a question about. */
function subjectOf(step: Instruction): Register {
  switch (step.op) {
    case 'call':
      return step.args.length > 0 && step.args.length <= 2 && !step.spread ? step.args[0] : NONE;
    case 'get':
      return typeof step.key === 'string' ? step.object : NONE;
    case 'binary':
      return step.operator === 'instanceof' ? step.left : step.operator === 'in' ? step.right : NONE;
    case 'intrinsic':
      return ['isObject', 'classOf', 'hasSlot'].includes(step.name) ? step.args[0] : NONE;
    default:
      return NONE;
  }
}

/** The left side of `x === y`. A comparison with a constant needs no guard, since it comes with an `assume`. */
function comparedVariable(step: Instruction, { liveIn }: Block): Register | undefined {
  const isEquality = step.op === 'binary' && (step.operator === '===' || step.operator === '!==');
  return isEquality && liveIn.includes(step.left) && liveIn.includes(step.right) ? step.left : undefined;
}

export function guardOf(block: Block): Guard | undefined {
  const { instructions, terminator } = block;
  if (terminator.op !== 'branch') return undefined;
  const needed = new Set([terminator.condition]);
  const redefined = new Set<Register>();
  for (let from = instructions.length - 1; from >= 0; from--) {
    const step = instructions[from];
    const target = definedRegister(step);
    redefined.add(target);
    if (!needed.delete(target)) continue;
    const register = comparedVariable(step, block) ?? subjectOf(step);
    const isWanted = register !== NONE && normalSuccessors(block).some((next) => next.liveIn.includes(register));
    if (isWanted && !redefined.has(register)) return { register, from, asksEach: step.op === 'binary' };
    for (const operand of usedRegisters(step)) needed.add(operand);
  }
  return undefined;
}

/**
 * The position of a parameter about which the code asks once and then branches on the answer several times, as in
 * `isNode = x.nodeType`. A guard cannot relate those branches, but analyzing the function once per kind does.
 */
export function decisiveParameter({ blocks, parameterCount }: Code): number | undefined {
  const branches = new Map<Register, number>();
  for (const { terminator } of blocks) {
    if (terminator.op === 'branch') branches.set(terminator.condition, (branches.get(terminator.condition) ?? 0) + 1);
  }
  for (const step of blocks.flatMap((block) => block.instructions)) {
    const position = subjectOf(step) - FIRST_PARAMETER;
    if (position >= 0 && position < parameterCount && (branches.get(definedRegister(step)) ?? 0) > 1) return position;
  }
  return undefined;
}
