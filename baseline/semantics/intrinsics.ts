import type { CutReason } from '../../frontend/cuts.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { IntrinsicName } from '../../models/intrinsics.ts';
import { Arguments } from '../domains/arguments.ts';
import { AbstractObject } from '../domains/objects.ts';
import { May, NO_KEY, PERMANENT, PLAIN, Property } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { Flag, joinAll, Value } from '../domains/values.ts';
import { argumentsFrom } from './argument-lists.ts';
import { growLength } from './array-length.ts';
import { Assignment } from './assignment.ts';
import { call, construct, isConstructor, runJob } from './calls.ts';
import { sameValue } from './comparison.ts';
import { toNumber, toPrimitive, toString, type Hint } from './conversions.ts';
import { lock, noteWrite, replaceOwn } from './definition.ts';
import { compile, moduleLoaders } from './dynamic-code.ts';
import { ownKeys, type KeyFilter } from './enumeration.ts';
import { fold } from './folding.ts';
import { refusesWrite, specialNamesIn } from './inherited.ts';
import { keysAsValue, toKeys } from './keys.ts';
import { ownProperty } from './lookup.ts';
import type { Machine } from './machine.ts';
import { create } from './objects.ts';
import { getByAnyName } from './reads.ts';
import { runTopLevel } from './top-levels.ts';
import { toObject } from './wrappers.ts';

type Meaning = (machine: Machine, args: Value[], literal: string) => Value;

const DONE = Value.UNDEFINED;

/** A model that hands a raw operation something other than an object is on a path that cannot happen. */
const onObjects = ({ objects }: Value, run: () => void): Value => (objects.length === 0 ? Value.BOTTOM : (run(), DONE));

const bits = (value: Value, ifTrue: number, ifFalse: number): number =>
  (value.mayBeTruthy ? ifTrue : 0) | (value.mayBeFalsy ? ifFalse : 0);

const commonAttributes = (enumerable: Value, configurable: Value): number =>
  bits(enumerable, May.beEnumerable, May.beHidden) | bits(configurable, May.beConfigurable, May.beFixed);

const asPrototype = (value: Value): Value => Value.from({ flags: value.flags & Flag.null, objects: value.objects });

const ATTRIBUTES: Record<string, (property: Property) => Value> = {
  value: (property) => (property.may(May.beAccessor) ? property.value.join(Value.UNDEFINED) : property.value),
  get: (property) => (property.may(May.beData) ? property.getter.join(Value.UNDEFINED) : property.getter),
  set: (property) => (property.may(May.beData) ? property.setter.join(Value.UNDEFINED) : property.setter),
  writable: (property) =>
    Value.ofTruth(property.may(May.beWritable | May.beVolatile), property.may(May.beReadOnly | May.beAccessor)),
  enumerable: (property) => Value.ofTruth(property.may(May.beEnumerable), property.may(May.beHidden)),
  configurable: (property) => Value.ofTruth(property.may(May.beConfigurable), property.may(May.beFixed)),
  isAccessor: (property) => Value.ofTruth(property.may(May.beAccessor), property.may(May.beData)),
};

const presence = (property: Property): Value => Value.ofTruth(property.mayBePresent, property.may(May.beAbsent));

function askOwn(machine: Machine, object: Value, key: Value, ask: (property: Property) => Value): Value {
  const keys = toKeys(machine, key);
  const spelled = { ...keys, known: [...keys.known, ...specialNamesIn(machine, keys)] };
  return joinAll(object.objects, (label) => ask(ownProperty(machine.heap, label, ask === presence ? spelled : keys)));
}

function defineOwn(machine: Machine, object: Value, key: Value, property: Property): Value {
  const keys = toKeys(machine, key);
  noteWrite(machine, keys, property.value, true);
  return onObjects(object, () => replaceOwn(machine, object.objects, keys, () => property));
}

function withArguments(machine: Machine, array: Value, run: (args: Arguments) => Value): Value {
  const args = argumentsFrom(machine, array);
  return args ? run(args) : Value.BOTTOM;
}

const MEANINGS: Record<IntrinsicName, Meaning> = {
  anyBoolean: () => Value.BOOLEAN,
  anyNumber: () => Value.NUMBER,
  anyIndex: () => Value.SIZE,
  anyString: () => Value.STRING,
  anyBigInt: () => Value.BIGINT,
  either: ({ loading }, values) => {
    if (values.length === 0) loading.noteExit();
    return joinAll(values, (value) => value);
  },
  withoutBuiltins: (_, [value]) => {
    const own = value.objects.filter((label) => !label.initial);
    return own.length === value.objects.length ? value : value.withObjects(own).join(Value.UNDEFINED);
  },
  isKnown: (_, [value]) => Value.of(value.isConstant),
  isExact: ({ heap }) => Value.of(!heap.shared),
  fold: (machine, args, name) => fold(machine, name, args),
  cut: (machine, [description], reason) => (
    machine.cut(reason as CutReason, description.strings?.single ?? reason),
    DONE
  ),

  toPrimitive: (machine, [value], hint) => toPrimitive(machine, value, hint as Hint),
  toString: (machine: Machine, [value]: Value[]) => toString(machine, value),
  toNumber: (machine, [value]) => toNumber(machine, value),
  toKey: (machine, [value]) => (Value.STRING.includes(value) ? value : keysAsValue(toKeys(machine, value))),
  toObject: (machine, [value]) => toObject(machine, value),

  isObject: (_, [value]) => Value.ofTruth(value.objects.length > 0, value.mayBePrimitive),
  isConstructor: (machine, [value]) =>
    joinAll(value.objects, (label) => Value.of(isConstructor(machine, label))).join(
      Value.ofTruth(false, value.mayBePrimitive),
    ),
  sameValue: (_, [left, right]) => sameValue(left, right),
  classOf: (_, [value]) =>
    Value.ofStrings(
      Strings.from([...value.objects.map((label) => label.traits.class), ...(value.mayBePrimitive ? [''] : [])]),
    ),

  create: (machine, [prototype], className) => {
    const object = new AbstractObject(asPrototype(prototype));
    if (object.prototype.isBottom) return Value.BOTTOM;
    return create(machine, className, className === 'Array' ? object.with('length', PERMANENT, Value.of(0)) : object);
  },
  newSymbol: (machine, [description]) => {
    const object = new AbstractObject(Value.NULL).with(machine.builtins.slot('description'), May.beData, description);
    // Symbols serve as keys, which are never renamed, so they are never recent.
    return Value.ofLabel(machine.heap.allocate(machine.scheduler.labelFor({ class: 'Symbol' }, '').shared, object));
  },

  slot: ({ heap, builtins }, [{ objects, symbols }], name) =>
    joinAll(symbols.length === 0 ? objects : [...objects, ...symbols], (label) => {
      const property = heap.own(label, builtins.slot(name));
      return property.may(May.beAbsent) ? property.value.join(Value.UNDEFINED) : property.value;
    }),
  setSlot: ({ heap, builtins }, [{ objects, symbols }, value], name) => {
    const labels = [...objects, ...symbols];
    for (const label of labels)
      heap.put(label, builtins.slot(name), new Property(May.beData, value), labels.length === 1);
    return labels.length === 0 ? Value.BOTTOM : DONE;
  },
  hasSlot: ({ heap, builtins }, [value], name) => {
    const slot = builtins.slot(name);
    const forPrimitives = Value.ofTruth(false, !Value.from({ ...value, objects: [], symbols: [] }).isBottom);
    return joinAll([...value.objects, ...value.symbols], (label) => presence(heap.inspect(label, slot).own(slot))).join(
      forPrimitives,
    );
  },

  getPrototype: ({ heap }, [{ objects }]) => joinAll(objects, (label) => heap.inspect(label, NO_KEY).prototype),
  setPrototype: (machine, [object, prototype]) =>
    asPrototype(prototype).isBottom
      ? Value.BOTTOM
      : onObjects(object, () => {
          for (const label of object.objects)
            if (!refusesWrite(machine, label))
              machine.heap.putInternal(label, 'prototype', asPrototype(prototype), object.objects.length === 1);
        }),
  isExtensible: ({ heap }, [{ objects }]) => joinAll(objects, (label) => heap.inspect(label, NO_KEY).extensible),
  preventExtensions: ({ heap }, [object]) =>
    onObjects(object, () => {
      for (const label of object.objects)
        heap.putInternal(label, 'extensible', Value.FALSE, object.objects.length === 1);
    }),
  lock: (machine, [object], level) => onObjects(object, () => lock(machine, object.objects, level === 'frozen')),
  hasOwn: (machine, [object, key]) => askOwn(machine, object, key, presence),
  ownAttribute: (machine, [object, key], name) => askOwn(machine, object, key, ATTRIBUTES[name]),
  defineData: (machine, [object, key, value, writable, enumerable, configurable]) => {
    const attributes =
      May.beData | bits(writable, May.beWritable, May.beReadOnly) | commonAttributes(enumerable, configurable);
    return defineOwn(machine, object, key, new Property(attributes, value));
  },
  defineAccessor: (machine, [object, key, getter, setter, enumerable, configurable]) => {
    const attributes = May.beAccessor | commonAttributes(enumerable, configurable);
    return defineOwn(machine, object, key, new Property(attributes, Value.BOTTOM, getter, setter));
  },
  removeOwn: (machine, [object, key]) => defineOwn(machine, object, key, Property.ABSENT),
  ownKeys: (machine, [object], filter) =>
    object.objects.length === 0 ? Value.BOTTOM : ownKeys(machine, filter as KeyFilter, object),
  addAnywhere: (machine, [array, value]) =>
    onObjects(array, () => {
      replaceOwn(machine, array.objects, { known: [], wildcards: ['numeric'] }, () => new Property(PLAIN, value));
      for (const label of array.objects) growLength(machine, label, undefined, false);
    }),

  get: (machine, [object, key, receiver]) => getByAnyName(machine, object, toKeys(machine, key), receiver),
  set: (machine, [object, key, value, receiver]) =>
    new Assignment(machine, toKeys(machine, key), value).run(object, receiver === object ? undefined : receiver),

  call: (machine, [callee, receiver, ...args]) => call(machine, callee, receiver, new Arguments(args), 'call'),
  callPerObject: (machine, [helper, receiver, ...args]) =>
    machine.heap.shared
      ? (machine.scheduler.callPerObject(helper.objects[0], receiver, new Arguments(args)), DONE)
      : machine.orElse(DONE, () => call(machine, helper, receiver, new Arguments(args), 'call')),
  apply: (machine, [callee, receiver, array]) =>
    withArguments(machine, array, (args) => call(machine, callee, receiver, args, 'call')),
  construct: (machine, [callee, array, newTarget]) =>
    withArguments(machine, array, (args) =>
      construct(machine, callee, args, newTarget === callee ? undefined : newTarget, 'construct'),
    ),
  runJob: (machine, [jobs]) => runJob(machine, jobs),
  runTopLevel: (machine, [callee, receiver]) => runTopLevel(machine, callee, receiver),

  compile: (machine, [text]) => compile(machine, text),
  moduleLoader: (machine, [specifier, importer], mode) =>
    moduleLoaders(machine, mode as 'require' | 'import', specifier, importer),
  sourceText: (_, [{ objects }]) =>
    joinAll(objects, ({ fn }) =>
      fn?.role === 'source' &&
      fn.callable &&
      !fn.site.file.text.startsWith('static', fn.site.start) &&
      objects.length === 1
        ? Value.of(fn.site.file.text.slice(fn.site.start, fn.site.end))
        : Value.STRING,
    ),
};

export function intrinsic(machine: Machine, { name, literal, args }: InstructionOf<'intrinsic'>): Value {
  if (!Object.hasOwn(MEANINGS, name)) throw new Error(`a model uses the unknown intrinsic $${name}`);
  return MEANINGS[name as IntrinsicName](
    machine,
    args.map((arg) => machine.frame.get(arg)),
    literal,
  );
}
