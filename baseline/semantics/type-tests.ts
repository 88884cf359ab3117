import { type Primitive, type Test, type TypeofName } from '../../frontend/ir/instructions.ts';
import { Arguments } from '../domains/arguments.ts';
import type { Label } from '../domains/labels.ts';
import { falsyNumbers, withoutZero } from '../domains/numbers.ts';
import { NO_KEY } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { typesOf } from '../domains/types.ts';
import { BOOLEAN, Flag, NULLISH, Value, type Components } from '../domains/values.ts';
import { call, callHelper } from './calls.ts';
import { strictlyEqual } from './comparison.ts';
import { toBoolean } from './conversions.ts';
import type { Machine } from './machine.ts';
import { getNamed } from './reads.ts';

/** An opaque object may be a function or not. */
const mayHaveType = (label: Label, isFunction: boolean): boolean =>
  label.isCallable === isFunction || label.traits.code === 'opaque';

/** The components that make up the part of the value whose `typeof` is (or is not) the type. */
function partOfType(value: Value, type: TypeofName, holds: boolean): Value {
  const flags = { undefined: Flag.undefined, object: Flag.null, boolean: BOOLEAN }[type as string] ?? 0;
  const keep = <K extends keyof Components>(key: K, name: TypeofName): Components[K] | undefined =>
    (type === name) === holds ? value[key] : undefined;
  const isObjectType = type === 'object' || type === 'function';
  const objects = isObjectType
    ? value.objects.filter((label) => mayHaveType(label, (type === 'function') === holds))
    : holds
      ? []
      : value.objects;
  return Value.from({
    flags: value.flags & (holds ? flags : ~flags),
    numbers: keep('numbers', 'number'),
    bigints: keep('bigints', 'bigint'),
    strings: keep('strings', 'string'),
    symbols: keep('symbols', 'symbol'),
    objects: objects.length === value.objects.length ? value.objects : objects,
  });
}

export function typeOf(value: Value): Value {
  if (value.isConstant) return Value.of(typeof value.constant);
  return Value.ofStrings(Strings.from(typesOf(value).map((type) => (type === 'null' ? 'object' : type))));
}

/** The part of the value for which the test gives `holds`. */
export function refine(value: Value, test: Test, holds: boolean): Value {
  if (value.has(Flag.uninitialized)) return value;
  switch (test.kind) {
    case 'truthy':
      return holds ? truthyPart(value) : falsyPart(value);
    case 'nullish':
      return holds ? Value.from({ flags: value.flags & NULLISH }) : value.withoutFlags(NULLISH);
    case 'typeof':
      return partOfType(value, test.type, holds);
    case 'equals':
      return holds ? equalPart(value, test.value) : unequalPart(value, test.value);
  }
}

function truthyPart(value: Value): Value {
  if (!value.mayBeFalsy) return value;
  const { flags, numbers, bigints, strings, symbols, objects } = value;
  return Value.from({
    flags: flags & Flag.true,
    numbers: withoutZero(numbers) || undefined,
    bigints: bigints || undefined,
    strings: strings?.without(''),
    symbols,
    objects,
  });
}

function falsyPart(value: Value): Value {
  if (!value.mayBeTruthy) return value;
  const { flags, numbers, bigints, strings } = value;
  return Value.from({
    flags: flags & ~Flag.true,
    numbers: falsyNumbers(numbers),
    bigints: bigints === 'any' || bigints === 0n ? 0n : undefined,
    strings: strings?.has('') ? Strings.of('') : undefined,
  });
}

function equalPart(value: Value, constant: Primitive): Value {
  if (!strictlyEqual(value, Value.of(constant)).mayBeTruthy) return Value.BOTTOM;
  // Both zeros are equal to zero.
  return constant === 0 ? Value.from({ numbers: falsyNumbers(value.numbers) }) : Value.of(constant);
}

function unequalPart(value: Value, constant: Primitive): Value {
  if (typeof constant === 'string') return Value.from({ ...value, strings: value.strings?.without(constant) });
  if (constant === 0) return Value.from({ ...value, numbers: withoutZero(value.numbers) });
  if (typeof constant === 'number')
    return value.numbers === constant ? Value.from({ ...value, numbers: undefined }) : value;
  return value.withoutFlags(Value.of(constant).flags);
}

export function instanceOf(machine: Machine, value: Value, constructor: Value): Value {
  if (constructor.mayBePrimitive) machine.throwError('TypeError');
  const objects = Value.ofObjects(constructor.objects);
  const standard = machine.builtins.label('Function.prototype.@@hasInstance');
  const handler = getNamed(machine, objects, machine.builtins.label('Symbol.hasInstance'));
  const custom = handler.withoutFlags(NULLISH).withObjects(handler.objects.filter((label) => label !== standard));
  const ways: (() => Value)[] = [];
  if (!custom.isBottom) ways.push(() => toBoolean(call(machine, custom, objects, new Arguments([value]), 'implicit')));
  if (handler.has(NULLISH) || handler.objects.includes(standard)) {
    const callable = objects.objects.filter((label) => label.isCallable);
    const others = callable.length < objects.objects.length;
    if (others && handler.has(NULLISH)) machine.throwError('TypeError');
    if (others && handler.objects.includes(standard)) ways.push(() => Value.FALSE);
    if (callable.length > 0) ways.push(() => ordinaryHasInstance(machine, value, callable));
  }
  return machine.anyOf(ways, (way) => way());
}

function ordinaryHasInstance(machine: Machine, value: Value, constructors: readonly Label[]): Value {
  const slot = machine.builtins.slot('boundTarget');
  const isBound = (label: Label): boolean => label.fn?.role === 'glue' && machine.heap.own(label, slot).mayBePresent;
  const standard = machine.builtins.value('Function.prototype.@@hasInstance');
  const viaModel = (some: readonly Label[]): Value =>
    call(machine, standard, Value.ofObjects(some), new Arguments([value]), 'implicit');
  if (constructors.some(isBound)) return viaModel(constructors);
  const forPrimitives = Value.ofTruth(false, value.mayBePrimitive);
  if (value.objects.length === 0) return forPrimitives;
  return machine.orElse(forPrimitives, () => {
    const prototype = getNamed(machine, Value.ofObjects(constructors), 'prototype');
    if (prototype.mayBePrimitive) machine.throwError('TypeError');
    return prototype.objects.length === 0
      ? Value.BOTTOM
      : inheritsFrom(machine, value.objects, Value.ofObjects(prototype.objects));
  });
}

function inheritsFrom(machine: Machine, objects: readonly Label[], prototype: Value): Value {
  let result = Value.BOTTOM;
  const chain = new Set(objects);
  for (const label of chain) {
    const next =
      label.exotic === 'proxy'
        ? callHelper(machine, 'prototypeOf', Value.ofLabel(label))
        : machine.heap.inspect(label, NO_KEY).prototype;
    if (next.has(Flag.null)) result = result.join(Value.FALSE);
    // An object of the host's about which nothing is known may be of any of the host's classes.
    if (label.traits.class === 'Foreign' && prototype.objects.some((each) => each.initial)) return Value.BOOLEAN;
    for (const inherited of next.objects) {
      const same = strictlyEqual(Value.ofObjects([inherited]), prototype);
      if (same.mayBeTruthy) result = result.join(Value.TRUE);
      if (same.mayBeFalsy) chain.add(inherited);
    }
  }
  return result;
}
