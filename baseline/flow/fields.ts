import type { Block, Code, Variable } from '../../frontend/ir/functions.ts';
import { NONE, type Instruction, type InstructionOf, type Register } from '../../frontend/ir/instructions.ts';
import { definedRegister } from '../../frontend/ir/operands.ts';
import { isNumeric } from '../domains/wildcards.ts';
import type { Shape } from './loops.ts';

/** Every field is carried through every block, so their number is kept small. */
const MAX_FIELDS = 16;

/**
 * A property of the one object that a register holds, such as `this.next`, or a captured or global variable. Code in a
 * region keeps what it last knew of it in a register of its own. That makes a write or a test a strong update, even of
 * a shared object, until something else may have written the same key or the base gets another object.
 */
export interface Field {
  readonly register: Register;
  /** NONE for a variable that exists only once. */
  readonly base: Register;
  readonly key: string | Variable;
}

export type Read = InstructionOf<'get' | 'load' | 'loadGlobal'>;

export const isRead = (step: Instruction): step is Read =>
  step.op === 'get' || step.op === 'load' || step.op === 'loadGlobal';

/** The read that the block's branch has a fact about. */
export const testedRead = ({ terminator, instructions }: Block): Read | undefined =>
  terminator.op === 'branch' && terminator.fact ? instructions.findLast(isRead) : undefined;

/** The register to which the step gives a value that may be another object than before. */
export function reassignedRegister(step: Instruction): Register {
  const keepsObject =
    step.op === 'assume' || (step.op === 'unary' && step.operator === 'coerceThis' && step.source === step.target);
  return keepsObject ? NONE : definedRegister(step);
}

/** An array's length and elements also change through writes to other keys. */
export const changesAlone = (key: string | Variable): boolean =>
  typeof key !== 'string' || (key !== 'length' && !isNumeric(key));

const NO_REGISTERS: ReadonlySet<Register> = new Set();

type Place = Omit<Field, 'register'>;

function placeOf(step: Instruction, staticScopes: ReadonlySet<Register>): Place | undefined {
  switch (step.op) {
    case 'load':
    case 'store':
      return { base: staticScopes.has(step.scope) ? NONE : step.scope, key: step.variable };
    case 'loadGlobal':
      return { base: NONE, key: step.name };
    case 'get':
    case 'set':
      return typeof step.key === 'string' && step.object !== NONE ? { base: step.object, key: step.key } : undefined;
    default:
      return undefined;
  }
}

/** For each access whose base the same block has just read from the heap, as in `this.head.next`, that read. */
export function readsOfBases({ blocks }: Code): Map<Instruction, Read> {
  const sources = new Map<Instruction, Read>();
  for (const { instructions } of blocks) {
    const reads = new Map<Register, Read>();
    for (const step of instructions) {
      const source = step.op === 'get' || step.op === 'set' ? reads.get(step.object) : undefined;
      if (source) sources.set(step, source);
      const [target, key] = [definedRegister(step), placeOf(step, NO_REGISTERS)?.key];
      // After another access to the same key, the field may hold something else than was read.
      for (const [register, read] of reads) {
        if (register === target || placeOf(read, NO_REGISTERS)?.key === key) reads.delete(register);
      }
      if (isRead(step) && reads.size < MAX_FIELDS) reads.set(target, step);
    }
  }
  return sources;
}

/** The places that the code writes or tests and then may read, and the steps that access each. */
export function findFields(code: Code, shape: Shape, checked: Iterable<Read>): Map<Instruction, Field> {
  const steps = shape.order.flatMap((block) => block.instructions);
  const staticScopes = new Set(steps.flatMap((step) => (step.op === 'staticScope' ? step.target : [])));
  const exceptions = new Set(code.blocks.map((block) => block.exception).filter((register) => register !== NONE));
  const tested = new Set<Instruction | undefined>([...code.blocks.map(testedRead), ...checked]);
  const known = new Map<Place['key'], Map<Register, { accesses: Instruction[]; isLearned: boolean; field?: Field }>>();
  const fields = new Map<Instruction, Field>();
  let count = 0;
  for (const step of steps) {
    const place = placeOf(step, staticScopes);
    if (!place || exceptions.has(place.base)) continue;
    if (!known.has(place.key)) known.set(place.key, new Map());
    const byBase = known.get(place.key)!;
    if (!byBase.has(place.base)) byBase.set(place.base, { accesses: [], isLearned: false });
    const use = byBase.get(place.base)!;
    if (use.isLearned && isRead(step) && !use.field && count < MAX_FIELDS) {
      use.field = { ...place, register: code.registerCount + count++ };
    }
    use.isLearned ||= !isRead(step) || (tested.has(step) && changesAlone(place.key));
    use.accesses.push(step);
    if (use.field) for (const access of use.accesses.splice(0)) fields.set(access, use.field);
  }
  return fields;
}
