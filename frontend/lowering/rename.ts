import type { Instruction, Register, Terminator } from '../ir/instructions.ts';

/** Replaces, in place, every register that the step reads or writes. */
export function renameRegisters(step: Instruction | Terminator, rename: (register: Register) => Register): void {
  switch (step.op) {
    case 'checkInitialized':
    case 'move':
    case 'unary':
      step.source = rename(step.source);
      break;
    case 'binary':
      step.left = rename(step.left);
      step.right = rename(step.right);
      break;
    case 'closure':
    case 'load':
      step.scope = rename(step.scope);
      break;
    case 'object':
      step.values = step.values.map(rename);
      break;
    case 'array':
      step.elements = step.elements.map(rename);
      break;
    case 'get':
    case 'delete':
    case 'set':
    case 'define':
      step.object = rename(step.object);
      if (typeof step.key !== 'string') step.key = rename(step.key);
      if ('value' in step) step.value = rename(step.value);
      break;
    case 'newScope':
      step.parent = rename(step.parent);
      step.values = step.values.map(rename);
      break;
    case 'store':
      step.scope = rename(step.scope);
      step.value = rename(step.value);
      break;
    case 'storeGlobal':
    case 'return':
    case 'throw':
      step.value = rename(step.value);
      break;
    case 'call':
    case 'construct':
      step.callee = rename(step.callee);
      if (step.op === 'call') step.receiver = rename(step.receiver);
      else step.newTarget = rename(step.newTarget);
      step.args = step.args.map(rename);
      break;
    case 'eval':
      step.source = rename(step.source);
      step.scope = rename(step.scope);
      break;
    case 'intrinsic':
      step.args = step.args.map(rename);
      break;
    case 'branch':
      step.condition = rename(step.condition);
      break;
    default:
  }
  if ('target' in step) step.target = rename(step.target);
}
