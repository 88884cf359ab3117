import type { Block } from './functions.ts';
import { NONE, type Instruction, type KeyOperand, type Register, type Terminator } from './instructions.ts';

const keyRegister = (key: KeyOperand): Register => (typeof key === 'string' ? NONE : key);

function operands(step: Instruction | Terminator): readonly Register[] {
  switch (step.op) {
    case 'checkInitialized':
    case 'move':
    case 'unary':
      return [step.source];
    case 'binary':
      return [step.left, step.right];
    case 'assume':
    case 'split':
      return [step.target];
    case 'closure':
    case 'load':
      return [step.scope];
    case 'object':
      return step.values;
    case 'array':
      return step.elements;
    case 'get':
    case 'delete':
      return [step.object, keyRegister(step.key)];
    case 'set':
    case 'define':
      return [step.object, keyRegister(step.key), step.value];
    case 'newScope':
      return [step.parent, ...step.values];
    case 'store':
      return [step.scope, step.value];
    case 'storeGlobal':
    case 'return':
    case 'throw':
      return [step.value];
    case 'call':
      return [step.callee, step.receiver, ...step.args];
    case 'construct':
      return [step.callee, step.newTarget, ...step.args];
    case 'eval':
      return [step.source, step.scope];
    case 'intrinsic':
      return step.args;
    case 'branch':
      return [step.condition];
    default:
      return [];
  }
}

export const usedRegisters = (step: Instruction | Terminator): Register[] =>
  operands(step).filter((register) => register !== NONE);

/** NONE if the step defines nothing. */
export const definedRegister = (step: Instruction | Terminator): Register => ('target' in step ? step.target : NONE);

export function normalSuccessors({ terminator }: Block): Block[] {
  if (terminator.op === 'branch') return [terminator.then, terminator.otherwise];
  return 'next' in terminator ? [terminator.next] : [];
}

/** The normal successors and the handler. */
export const successors = (block: Block): Block[] =>
  block.handler ? [...normalSuccessors(block), block.handler] : normalSuccessors(block);
