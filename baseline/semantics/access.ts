import type { Instruction, InstructionOf, KeyOperand } from '../../frontend/ir/instructions.ts';
import type { Label } from '../domains/labels.ts';
import { May, Property } from '../domains/properties.ts';
import { NULLISH, Value } from '../domains/values.ts';
import { Assignment } from './assignment.ts';
import { callHelper } from './calls.ts';
import { deleteProperty, noteWrite, replaceOwn } from './definition.ts';
import {
  confinedTo,
  isNoKey,
  isOneKey,
  isTagged,
  isUnknownName,
  MANY_KEYS,
  oneKey,
  toKeys,
  withoutUnknownNames,
  type Keys,
} from './keys.ts';
import type { Machine } from './machine.ts';
import { getByAnyName, getProperty, hasProperty } from './reads.ts';
import { completeWrite } from './variables.ts';
import { toObject } from './wrappers.ts';

const DONE = Value.TRUE;

/** `key in base`. */
export function contains(machine: Machine, base: Value, key: Value): Value {
  if (base.mayBePrimitive) machine.throwError('TypeError');
  if (base.objects.length === 0) return Value.BOTTOM;
  const answer = hasProperty(machine, base.objects, toKeys(machine, key));
  const isOpen = answer === Value.BOOLEAN && Value.NUMBER.includes(key) && machine.frame.fn.role !== 'glue';
  return isOpen && !machine.allows('hole') ? Value.TRUE : answer;
}

function confined({ restriction, frame }: Machine, keys: Keys): Keys {
  const names = frame.fn.role === 'glue' || isOneKey(keys) ? undefined : restriction?.keys?.(frame.site!);
  return names ? confinedTo(keys, names) : keys;
}

/** The keys of an access. Null and undefined throw before the key is converted. */
function keysFor(machine: Machine, base: Value, key: KeyOperand): Keys | undefined {
  if (typeof key === 'string') return oneKey(key);
  if (base.has(NULLISH)) machine.throwError('TypeError');
  if (base.withoutFlags(NULLISH).isBottom) return undefined;
  const { frame, coarsen } = machine;
  // Paths may have joined since the key was computed.
  const value = coarsen && frame.fn.role !== 'glue' ? coarsen(frame.get(key)) : frame.get(key);
  const keys = confined(machine, toKeys(machine, value));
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

/** A read in exact code from several objects. If it gives several functions, a call may want to know whose each is. */
function getMethods(machine: Machine, base: Value, keys: Keys): Value {
  const { frame } = machine;
  const heap = base.objects.length > 0 ? machine.heap.snapshot() : undefined;
  const value = getProperty(machine, base, keys);
  const areMethods = heap && value.objects.length > 1 && value.objects.some((label) => label.isCallable);
  if (areMethods) frame.methodsRead = { methods: value.objects, owners: base.objects, block: frame.block, heap };
  return value;
}

/** V8 asks `Error.prepareStackTrace` when `stack` is first read, so a hook that was set after the error was made counts. */
function getStack(machine: Machine, base: Value, keys: Keys): Value {
  const { heap, builtins } = machine;
  const stack = getProperty(machine, base, keys);
  const errors = base.objects.filter((label) => label.traits.class === 'Error');
  const hook = 'prepareStackTrace';
  if (errors.length === 0 || !heap.inspect(builtins.label('Error'), hook).own(hook).mayBePresent) return stack;
  return machine.orElse(stack, () => callHelper(machine, 'stackOf', Value.ofObjects(errors)));
}

export function get(machine: Machine, step: InstructionOf<'get'>): Value {
  const base = machine.frame.get(step.object);
  const keys = keysFor(machine, base, step.key);
  if (!keys) return Value.BOTTOM;
  if (step.key === 'stack' && machine.frame.fn.role !== 'glue') return getStack(machine, base, keys);
  if (!isUnknownName(keys))
    return base.onlyObject || machine.heap.shared ? getProperty(machine, base, keys) : getMethods(machine, base, keys);
  const tables = tablesIn(machine, base);
  const value = machine.orElse(tables === base ? Value.BOTTOM : Value.UNDEFINED, () =>
    // A model reads only the keys that it has found to be an object's own.
    machine.frame.fn.role === 'glue' ? getProperty(machine, tables, keys) : getByAnyName(machine, tables, keys),
  );
  if (value.isBottom || machine.allows('unknownRead')) return value;
  return value.objects.length <= MANY_KEYS ? value : machine.widened(value, []);
}

export function set(machine: Machine, step: InstructionOf<'set'>): Value {
  const base = machine.frame.get(step.object);
  const value = machine.frame.get(step.value);
  const converted = keysFor(machine, base, step.key);
  if (!converted) return Value.BOTTOM;
  const keys = isUnknownName(converted) && !machine.allows('unknownWrite') ? withoutUnknownNames(converted) : converted;
  if (isNoKey(keys)) return DONE;
  noteWrite(machine, keys, value, typeof step.key !== 'string');
  const targets = isUnknownName(keys) ? tablesIn(machine, base) : base;
  const assignment = new Assignment(machine, keys, value);
  const outcome = completeWrite(
    machine,
    machine.orElse(Value.ofTruth(targets !== base, false), () => assignment.run(targets)),
    step.strict,
  );
  return outcome.isBottom || !assignment.isPlain ? outcome : wroteField(machine, step, value);
}

export function wroteField({ frame }: Machine, step: Instruction, value: Value): Value {
  const field = frame.plan.fieldAt(step);
  if (field) frame.set(field.register, value);
  return DONE;
}

export function remove(machine: Machine, step: InstructionOf<'delete'>): Value {
  const base = toObject(machine, machine.frame.get(step.object));
  const keys = base.isBottom ? undefined : keysFor(machine, base, step.key);
  return keys ? completeWrite(machine, deleteProperty(machine, base.objects, keys), step.strict) : Value.BOTTOM;
}

export function define(machine: Machine, { object, key, value, kind, enumerable }: InstructionOf<'define'>): Value {
  const base = machine.frame.get(object);
  const keys = keysFor(machine, base, key);
  if (!keys) return Value.BOTTOM;
  const defined = machine.frame.get(value);
  const common = May.beConfigurable | (enumerable ? May.beEnumerable : May.beHidden);
  noteWrite(machine, keys, defined, typeof key !== 'string');
  replaceOwn(machine, base.objects, keys, (old) => {
    if (kind === 'value') return new Property(common | May.beData | May.beWritable, defined);
    const unset = old.may(May.beAbsent | May.beData) ? Value.UNDEFINED : Value.BOTTOM;
    const [getter, setter] = kind === 'get' ? [defined, old.setter.join(unset)] : [old.getter.join(unset), defined];
    return new Property(common | May.beAccessor, Value.BOTTOM, getter, setter);
  });
  return DONE;
}
