import { FALSE, Kind, OBJECTS, STRINGS, type Token } from './atoms.ts';
import { PROTOTYPE } from './heap.ts';
import type { HeapIntrinsic } from './instructions.ts';
import type { Precise } from './precise.ts';
import type { Entity } from './state.ts';
import type { Value } from './values.ts';
import type { At } from './walk.ts';

type Rule = (machine: Precise, operands: Value[], at: At, literal: string) => Value | void;

const anyBoolean: Rule = ({ values }) => values.any.boolean;

const mayBeEnumerable = (flag: Value): boolean => flag.may(~Kind.false);

/** Objects and symbols have slots. */
const entitiesOf = ({ values, atoms }: Precise, value: Value): Entity[] =>
  values.part(value, OBJECTS | Kind.symbol).tokens.map((token) => atoms.entities[token]!);

function slotOf(machine: Precise, base: Value, name: string, at: At): Value {
  const { values, heap } = machine;
  const key = heap.slotKey(name);
  return values.joinAll(entitiesOf(machine, base).map((entity) => heap.read(entity, key, at.frame)));
}

/** Attributes other than enumerability are not tracked: every write may succeed, and every question has both answers. */
export const INTRINSIC_RULES: Readonly<Record<HeapIntrinsic, Rule>> = {
  toPrimitive: ({ conversions }, [value], at) => conversions.toPrimitive(value, at),
  toString: ({ conversions, values }: Precise, [value]: Value[], at: At) =>
    values.part(conversions.keysAsValues(conversions.toKeys(value, at)), STRINGS),
  toKey: ({ conversions }, [value], at) => conversions.keysAsValues(conversions.toKeys(value, at)),
  toObject: ({ conversions }, [value]) => conversions.toObject(value),
  toNumber({ conversions, values }, [value], at) {
    conversions.toPrimitive(value, at);
    return values.any.number;
  },
  withoutBuiltins({ values, atoms }, [value]) {
    const isBuiltin = (token: Token): boolean =>
      atoms.is(token, OBJECTS) && atoms.entities[token]!.builtin !== undefined;
    const others = value.tokens.filter((token) => !isBuiltin(token));
    return others.length === value.tokens.length ? value : values.join(values.intern(others), values.undefined);
  },

  isObject: ({ values }, [value]) => values.boolean(value.may(OBJECTS), value.may(~OBJECTS)),
  isConstructor({ values, access, functions }, [value]) {
    const objects = access.objectsOf(value);
    if (objects.some(({ className }) => className === 'FunctionProxy')) return values.any.boolean;
    const answers = objects.map((object) => {
      const code = functions.codeOf(object);
      return typeof code === 'object' && code.construction !== 'none';
    });
    return values.boolean(answers.includes(true), answers.includes(false) || value.may(~OBJECTS));
  },
  sameValue: anyBoolean,
  classOf({ values, access, atoms }, [value]) {
    const names = access.objectsOf(value).map(({ className }) => className);
    return values.of([...names, ...(value.may(~OBJECTS) ? [''] : [])].map((name) => atoms.string(name)));
  },

  create: ({ values, allocator }, [prototype], at, className) =>
    className === 'Error' ? allocator.errors(prototype) : values.single(allocator.at(at, className, prototype).token),
  newSymbol(machine, [description = machine.values.undefined], at) {
    const symbol = machine.allocate(at, 1, () => machine.create('Symbol', Kind.symbol));
    machine.heap.add(symbol, machine.heap.slotKey('description'), description);
    return machine.values.single(symbol.token);
  },

  slot: (machine, [base], at, name) => machine.values.join(slotOf(machine, base, name, at), machine.values.undefined),
  setSlot(machine, [base, value], _at, name) {
    for (const entity of entitiesOf(machine, base)) machine.heap.add(entity, machine.heap.slotKey(name), value);
  },
  hasSlot: (machine, [base], at, name) =>
    slotOf(machine, base, name, at).kinds === 0 ? machine.values.single(FALSE) : machine.values.any.boolean,

  getPrototype: ({ values, access, heap }, [base], at) =>
    values.joinAll(access.objectsOf(base).map((object) => heap.read(object, PROTOTYPE, at.frame))),
  setPrototype({ values, access, heap }, [base, prototype]) {
    const valid = values.part(prototype, OBJECTS | Kind.null);
    for (const object of access.objectsOf(base)) heap.add(object, PROTOTYPE, valid);
  },
  isExtensible: anyBoolean,
  preventExtensions: () => undefined,
  lock: () => undefined,
  hasOwn: anyBoolean,
  ownAttribute({ values, access, conversions }, [base, key], at, attribute) {
    if (attribute !== 'value' && attribute !== 'get' && attribute !== 'set') return values.any.boolean;
    const found = access.ownProperties(access.objectsOf(base), conversions.toKeys(key, at).tokens, at.frame);
    return values.joinAll([values.undefined, ...found.map((property) => property[attribute])]);
  },
  defineData({ access, conversions }, [base, key, value, , enumerable], at) {
    access.define(base, conversions.toKeys(key, at), value, 'value', mayBeEnumerable(enumerable));
  },
  defineAccessor({ access, conversions }, [base, key, getter, setter, enumerable], at) {
    const keys = conversions.toKeys(key, at);
    access.define(base, keys, getter, 'get', mayBeEnumerable(enumerable));
    access.define(base, keys, setter, 'set', mayBeEnumerable(enumerable));
  },
  removeOwn: ({ access, conversions }, [base, key], at) => access.removeOwn(base, conversions.toKeys(key, at)),
  ownKeys({ values, atoms, heap, access, allocator }, [base], at, which) {
    const isWanted = (key: Token, enumerable: boolean): boolean =>
      atoms.is(key, STRINGS) ? which === 'strings' || (enumerable && which !== 'symbols') : which === 'symbols';
    const keys: Token[] = [];
    const objects = new Set(access.objectsOf(base));
    for (const object of objects) {
      heap.forEachKey(object, at.frame, (key, enumerable) => void (isWanted(key, enumerable) && keys.push(key)));
      if (which !== 'inherited') continue;
      for (const prototype of access.objectsOf(heap.read(object, PROTOTYPE, at.frame))) objects.add(prototype);
    }
    return values.single(allocator.array({ positional: [], rest: values.of(keys) }, at).token);
  },
  addAnywhere: ({ access }, [array, value]) => access.addAnywhere(array, value),

  get: ({ access, conversions }, [base, key, receiver], at) =>
    access.get(base, conversions.toKeys(key, at), at, receiver),
  set({ access, values, conversions }, [base, key, value, receiver], at) {
    access.set(base, conversions.toKeys(key, at), value, at, receiver);
    return values.any.boolean;
  },
};
