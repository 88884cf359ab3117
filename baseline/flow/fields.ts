import type { Block, Code, Variable } from '../../frontend/ir/functions.ts';
import { FIRST_PARAMETER, NONE, type Instruction, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister } from '../../frontend/ir/operands.ts';
import type { Shape } from './loops.ts';

/** Every field is carried through every block, so their number is kept small. */
const MAX_FIELDS = 16;

/**
 * A property or captured variable of the one object that a register holds, such as `this.next`. Code in a region keeps
 * what it last wrote there in a register of its own. That makes the write a strong update, even of a shared object,
 * until something else may have written the same key.
 */
export interface Field {
  readonly register: Register;
  readonly base: Register;
  readonly key: string | Variable;
}

type Access = Omit<Field, 'register'> & { writes: boolean };

export function fieldAccessOf(step: Instruction): Access | undefined {
  if (step.op === 'load' || step.op === 'store')
    return { base: step.scope, key: step.variable, writes: step.op === 'store' };
  if ((step.op !== 'get' && step.op !== 'set') || typeof step.key !== 'string') return undefined;
  return { base: step.object, key: step.key, writes: step.op === 'set' };
}

/** The fields that the code writes and then may read, through registers that never change. */
export function findFields(code: Code, shape: Shape): Field[] {
  const isSteady = steadyRegisters(code, shape);
  const written = new Map<string | Variable, Set<Register>>();
  const fields: Field[] = [];
  for (const block of shape.order) {
    for (const step of block.instructions) {
      const access = fieldAccessOf(step);
      if (!access || !isSteady(access.base)) continue;
      const { base, key, writes } = access;
      if (writes) written.set(key, (written.get(key) ?? new Set<Register>()).add(base));
      else if (written.get(key)?.has(base) && !fields.some((field) => field.base === base && field.key === key)) {
        fields.push({ register: code.registerCount + fields.length, base, key });
        if (fields.length === MAX_FIELDS) return fields;
      }
    }
  }
  return fields;
}

function steadyRegisters(code: Code, shape: Shape): (register: Register) => boolean {
  const definitions = new Uint8Array(code.registerCount).fill(1, 0, FIRST_PARAMETER + code.parameterCount);
  const count = (register: Register, block: Block): void => {
    if (register !== NONE) definitions[register] = definitions[register] > 0 || shape.loopOf[block.index] ? 2 : 1;
  };
  for (const block of code.blocks) {
    count(block.exception, block);
    for (const step of block.instructions) {
      const keepsObject =
        step.op === 'assume' || (step.op === 'unary' && step.operator === 'coerceThis' && step.source === step.target);
      if (!keepsObject) count(definedRegister(step), block);
    }
  }
  return (register) => definitions[register] === 1;
}
