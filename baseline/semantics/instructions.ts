import { NONE, type Instruction, type InstructionOf } from '../../frontend/ir/instructions.ts';
import { Arguments } from '../domains/arguments.ts';
import { NULLISH, Value } from '../domains/values.ts';
import { contains, define, get, remove, set, wroteField } from './access.ts';
import { argumentsFrom } from './argument-lists.ts';
import { arithmetic, unaryArithmetic } from './arithmetic.ts';
import { call, callMethod, construct } from './calls.ts';
import { compare } from './comparison.ts';
import { negate, toNumber, toNumeric } from './conversions.ts';
import { directEval } from './dynamic-code.ts';
import { intrinsic } from './intrinsics.ts';
import type { Machine } from './machine.ts';
import { arrayLiteral, createArguments, createArray, createClosure, objectLiteral, regexpLiteral } from './objects.ts';
import { readField } from './refinement.ts';
import { instanceOf, refine, typeOf } from './type-tests.ts';
import {
  checkInitialized,
  createScope,
  declareGlobal,
  loadGlobal,
  loadVariable,
  storeGlobal,
  storeVariable,
} from './variables.ts';
import { toObject } from './wrappers.ts';

/** The transfer function: the instruction's result, or bottom if it cannot complete normally. */
export function execute(machine: Machine, step: Instruction): Value {
  const { frame } = machine;
  switch (step.op) {
    case 'constant':
      return Value.of(step.value);
    case 'uninitialized':
      return Value.UNINITIALIZED;
    case 'checkInitialized': {
      const initialized = checkInitialized(machine, frame.get(step.source));
      frame.set(step.source, initialized);
      return initialized;
    }
    case 'move':
      return frame.get(step.source);
    case 'builtin':
      return machine.builtins.value(step.name);
    case 'unary':
      return unary(machine, step);
    case 'binary':
      return binary(machine, step);
    case 'assume': {
      const value = frame.get(step.target);
      return machine.refines ? refine(value, step.test, step.holds).withProvenance(value.provenance) : value;
    }
    case 'closure':
      return createClosure(machine, step.fn, frame.get(step.scope));
    case 'object':
      return objectLiteral(machine, step);
    case 'array':
      return arrayLiteral(
        machine,
        step.elements.map((element) => (element === NONE ? undefined : frame.get(element))),
      );
    case 'regexp':
      return regexpLiteral(machine, step);
    case 'arguments':
      return createArguments(machine, step.unaliased);
    case 'rest':
      return Value.ofLabel(createArray(machine, frame.entry.args.drop(step.from)));
    case 'get':
      return readField(machine, step, get);
    case 'set':
      return set(machine, step);
    case 'delete':
      return remove(machine, step);
    case 'define':
      return define(machine, step);
    case 'newScope':
      return createScope(machine, step);
    case 'staticScope':
      return machine.builtins.staticScope(step.scope);
    case 'load':
      return readField(machine, step, loadVariable);
    case 'store':
      storeVariable(machine, step);
      return wroteField(machine, step, frame.get(step.value));
    case 'loadGlobal':
      return readField(machine, step, loadGlobal);
    case 'storeGlobal':
      return storeGlobal(machine, step, frame.get(step.value));
    case 'declareGlobal':
      return declareGlobal(machine, step);
    case 'call':
    case 'construct':
      return invoke(machine, step);
    case 'eval':
      return directEval(machine, step);
    case 'intrinsic':
      return intrinsic(machine, step);
  }
}

function unary(machine: Machine, { operator, source }: InstructionOf<'unary'>): Value {
  const value = machine.frame.get(source);
  switch (operator) {
    case '!':
      return negate(value);
    case 'typeof':
      return typeOf(value);
    case '+':
      return toNumber(machine, value);
    case 'toNumeric':
      return toNumeric(machine, value);
    case 'coerceThis': {
      const global = value.has(NULLISH) ? machine.builtins.value('globalThis') : Value.BOTTOM;
      return toObject(machine, value.withoutFlags(NULLISH)).join(global);
    }
    default:
      return unaryArithmetic(operator, toNumeric(machine, value));
  }
}

function binary(machine: Machine, step: InstructionOf<'binary'>): Value {
  const { operator } = step;
  const left = machine.frame.get(step.left);
  const right = machine.frame.get(step.right);
  switch (operator) {
    case 'instanceof':
      return instanceOf(machine, left, right);
    case 'in':
      return contains(machine, right, left);
    case '==':
    case '!=':
    case '===':
    case '!==':
    case '<':
    case '<=':
    case '>':
    case '>=':
      return compare(machine, operator, left, right);
    default:
      return arithmetic(machine, operator, left, right);
  }
}

function invoke(machine: Machine, step: InstructionOf<'call' | 'construct'>): Value {
  const { frame } = machine;
  const isGlue = frame.fn.role === 'glue';
  if (step.explicit && !isGlue) machine.observations.callSites.add(step.site);
  const args = step.spread
    ? argumentsFrom(machine, frame.get(step.args[0]))
    : new Arguments(step.args.map((arg) => frame.get(arg)));
  if (!args) return Value.BOTTOM;
  const callee = frame.get(step.callee);
  const kind = step.explicit || isGlue ? step.op : 'implicit';
  if (step.op === 'construct') {
    const newTarget = step.newTarget === step.callee ? undefined : frame.get(step.newTarget);
    return construct(machine, callee, args, newTarget, kind);
  }
  const receiver = frame.get(step.receiver);
  const name =
    (receiver.onlyObject && callee.onlyObject) || step.receiver === NONE ? undefined : frame.plan.methodNameOf(step);
  return name === undefined
    ? call(machine, callee, receiver, args, kind)
    : callMethod(machine, callee, receiver, name, args, kind);
}
