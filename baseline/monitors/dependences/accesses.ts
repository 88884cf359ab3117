import type { Instruction, KeyOperand, Register } from '../../../frontend/ir/instructions.ts';
import { NONE } from '../../../frontend/ir/instructions.ts';
import type { Value } from '../../domains/values.ts';
import type { Machine } from '../../semantics/machine.ts';
import type { AccessKey } from './memory.ts';

/** What a step does to a property. `stored` is NONE unless it writes. */
export interface Access {
  readonly kind: 'read' | 'assign' | 'define' | 'remove' | 'ask';
  readonly base: Value;
  readonly key: AccessKey | undefined;
  readonly stored: Register;
}

/** By intrinsic: the kind, and the positions of the key and of the stored value. The object comes first. */
const INTRINSICS = new Map<string, readonly [Access['kind'], key?: number, stored?: number]>([
  ['get', ['read', 1]],
  ['ownAttribute', ['read', 1]],
  ['set', ['assign', 1, 2]],
  ['defineData', ['define', 1, 2]],
  ['addAnywhere', ['define', undefined, 1]],
  ['setSlot', ['define', undefined, 1]],
  ['removeOwn', ['remove', 1]],
  ['hasOwn', ['ask', 1]],
]);

export function accessOf(step: Instruction, { frame, builtins }: Machine): Access | undefined {
  const access = (kind: Access['kind'], object: Register, key?: KeyOperand, stored = NONE): Access => ({
    kind,
    base: frame.get(object),
    key: typeof key === 'number' ? frame.get(key) : key,
    stored,
  });
  switch (step.op) {
    case 'get':
      return access('read', step.object, step.key);
    case 'set':
    case 'define':
      return access(step.op === 'set' ? 'assign' : 'define', step.object, step.key, step.value);
    case 'delete':
      return access('remove', step.object, step.key);
    case 'binary':
      return step.operator === 'in' ? access('ask', step.right, step.left) : undefined;
    case 'storeGlobal':
      return { kind: 'assign', base: builtins.value('globalThis'), key: step.name, stored: step.value };
    case 'intrinsic': {
      const shape = INTRINSICS.get(step.name);
      if (!shape || (step.name === 'ownAttribute' && step.literal !== 'value')) return undefined;
      const [kind, key, stored] = shape;
      return access(kind, step.args[0], key && step.args[key], stored && step.args[stored]);
    }
    default:
      return undefined;
  }
}

/** The registers whose values the step puts into variables or into a new object. */
export function storedRegisters(step: Instruction): readonly Register[] | undefined {
  if (step.op === 'store') return [step.value];
  if (step.op === 'array') return step.elements;
  return step.op === 'object' || step.op === 'newScope' ? step.values : undefined;
}
