import { NONE, type Instruction, type InstructionOf, type KeyOperand } from '../../frontend/ir/instructions.ts';
import { Arguments } from '../domains/arguments.ts';
import type { Label } from '../domains/labels.ts';
import { May, Property } from '../domains/properties.ts';
import { Flag, NULLISH, Value } from '../domains/values.ts';
import { argumentsFrom } from './argument-lists.ts';
import { arithmetic, unaryArithmetic } from './arithmetic.ts';
import { Assignment } from './assignment.ts';
import { call, callMethod, construct } from './calls.ts';
import { compare } from './comparison.ts';
import { negate, toNumber, toNumeric } from './conversions.ts';
import { deleteProperty, replaceOwn } from './definition.ts';
import { directEval } from './dynamic-code.ts';
import { intrinsic } from './intrinsics.ts';
import {
  MANY_KEYS,
  isNoKey,
  isTagged,
  isUnknownName,
  withoutUnknownNames,
  oneKey,
  onlyName,
  toKeys,
  type Keys,
} from './keys.ts';
import type { Machine } from './machine.ts';
import { arrayLiteral, createArguments, createArray, createClosure, objectLiteral, regexpLiteral } from './objects.ts';
import { getProperty, hasProperty } from './reads.ts';
import { instanceOf, refine, typeOf } from './type-tests.ts';
import {
  checkInitialized,
  completeWrite,
  createScope,
  declareGlobal,
  loadGlobal,
  loadVariable,
  storeGlobal,
  storeVariable,
} from './variables.ts';
import { toObject } from './wrappers.ts';

const DONE = Value.TRUE;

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
    case 'assume':
      return refine(frame.get(step.target), step.test, step.holds);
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
      return readField(machine, step, () => get(machine, step));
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
      return readField(machine, step, () => loadVariable(machine, step));
    case 'store':
      storeVariable(machine, step);
      return wroteField(machine, step, frame.get(step.value));
    case 'loadGlobal':
      return loadGlobal(machine, step);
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

/** `key in base`. */
function contains(machine: Machine, base: Value, key: Value): Value {
  if (base.mayBePrimitive) machine.throwError('TypeError');
  if (base.objects.length === 0) return Value.BOTTOM;
  const answer = hasProperty(machine, base.objects, toKeys(machine, key));
  const isOpen = answer === Value.BOOLEAN && Value.NUMBER.includes(key) && machine.frame.fn.role !== 'glue';
  return isOpen && !machine.allows('hole') ? Value.TRUE : answer;
}

/** The keys of an access. Null and undefined throw before the key is converted. */
function keysFor(machine: Machine, base: Value, key: KeyOperand): Keys | undefined {
  if (typeof key === 'string') return oneKey(key);
  if (base.has(NULLISH)) machine.throwError('TypeError');
  if (base.withoutFlags(NULLISH).isBottom) return undefined;
  const keys = toKeys(machine, machine.frame.get(key));
  if (isNoKey(keys)) return undefined;
  if (!keys.wildcards.some(isTagged) || machine.allows('clash')) return keys;
  return {
    ...keys,
    wildcards: keys.wildcards.map((wildcard) => (isTagged(wildcard) ? { ...wildcard, isFresh: true } : wildcard)),
  };
}

/** The part of the base that the restriction lets an unknown name be used on. */
function tablesIn(machine: Machine, base: Value): Value {
  const isTable = (label: Label): boolean => label.traits.class === 'Object' && !label.isCallable && !label.initial;
  if ((!base.mayBeBoxable && base.objects.every(isTable)) || machine.allows('notTable')) return base;
  return Value.ofObjects(base.objects.filter(isTable));
}

function get(machine: Machine, step: InstructionOf<'get'>): Value {
  const base = machine.frame.get(step.object);
  const keys = keysFor(machine, base, step.key);
  if (!keys) return Value.BOTTOM;
  if (!isUnknownName(keys)) return getProperty(machine, base, keys);
  const tables = tablesIn(machine, base);
  const value = machine.orElse(tables === base ? Value.BOTTOM : Value.UNDEFINED, () =>
    getProperty(machine, tables, keys),
  );
  if (value.isBottom || machine.allows('unknownRead')) return value;
  return Value.UNDEFINED.withObjects(value.objects.length <= MANY_KEYS ? value.objects : []);
}

function set(machine: Machine, step: InstructionOf<'set'>): Value {
  const base = machine.frame.get(step.object);
  const value = machine.frame.get(step.value);
  const converted = keysFor(machine, base, step.key);
  if (!converted) return Value.BOTTOM;
  const keys = isUnknownName(converted) && !machine.allows('unknownWrite') ? withoutUnknownNames(converted) : converted;
  if (isNoKey(keys)) return DONE;
  if (!machine.heap.shared) noteExactWrite(machine, step.key, keys, value);
  const targets = isUnknownName(keys) ? tablesIn(machine, base) : base;
  const assignment = new Assignment(machine, keys, value);
  const outcome = completeWrite(
    machine,
    machine.orElse(Value.ofTruth(targets !== base, false), () => assignment.run(targets)),
    step.strict,
  );
  return outcome.isBottom || !assignment.isPlain ? outcome : wroteField(machine, step, value);
}

function noteExactWrite({ scheduler, restriction }: Machine, operand: KeyOperand, keys: Keys, value: Value): void {
  const name = typeof operand === 'string' ? undefined : onlyName(keys);
  const isComputedName = name !== undefined && Number.isNaN(Number(name));
  if (isComputedName) restriction?.learn(name, value.objects);
  if (isComputedName || value.onlyObject?.isCallable) scheduler.noteProgress();
}

/** What the frame remembers of the field that the step reads, as far as that still holds; otherwise `read()`. */
function readField({ frame }: Machine, step: Instruction, read: () => Value): Value {
  const field = frame.plan.fieldAt(step);
  const remembered = field && frame.get(field.register);
  return remembered && !remembered.has(Flag.stale) ? remembered : read();
}

function wroteField({ frame }: Machine, step: Instruction, value: Value): Value {
  const field = frame.plan.fieldAt(step);
  if (field) frame.set(field.register, value);
  return DONE;
}

function remove(machine: Machine, step: InstructionOf<'delete'>): Value {
  const base = toObject(machine, machine.frame.get(step.object));
  const keys = base.isBottom ? undefined : keysFor(machine, base, step.key);
  return keys ? completeWrite(machine, deleteProperty(machine, base.objects, keys), step.strict) : Value.BOTTOM;
}

function define(machine: Machine, { object, key, value, kind, enumerable }: InstructionOf<'define'>): Value {
  const base = machine.frame.get(object);
  const keys = keysFor(machine, base, key);
  if (!keys) return Value.BOTTOM;
  const defined = machine.frame.get(value);
  const common = May.beConfigurable | (enumerable ? May.beEnumerable : May.beHidden);
  if (!machine.heap.shared) noteExactWrite(machine, key, keys, defined);
  replaceOwn(machine, base.objects, keys, (old) => {
    if (kind === 'value') return new Property(common | May.beData | May.beWritable, defined);
    const unset = old.may(May.beAbsent | May.beData) ? Value.UNDEFINED : Value.BOTTOM;
    const [getter, setter] = kind === 'get' ? [defined, old.setter.join(unset)] : [old.getter.join(unset), defined];
    return new Property(common | May.beAccessor, Value.BOTTOM, getter, setter);
  });
  return DONE;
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
    return construct(
      machine,
      callee,
      args,
      step.newTarget === step.callee ? undefined : frame.get(step.newTarget),
      kind,
    );
  }
  const receiver = frame.get(step.receiver);
  const name =
    (receiver.onlyObject && callee.onlyObject) || step.receiver === NONE ? undefined : frame.plan.methodNameOf(step);
  return name === undefined
    ? call(machine, callee, receiver, args, kind)
    : callMethod(machine, callee, receiver, name, args, kind);
}
