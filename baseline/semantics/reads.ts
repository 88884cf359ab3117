import { Arguments } from '../domains/arguments.ts';
import type { Label } from '../domains/labels.ts';
import { May } from '../domains/properties.ts';
import { Strings } from '../domains/strings.ts';
import { Flag, NULLISH, Value } from '../domains/values.ts';
import { arrayIndexOf, matches } from '../domains/wildcards.ts';
import { call, callHelper } from './calls.ts';
import { adoptedBy, inheritedBy, isInherited, membersOfInherited, specialNamesIn } from './inherited.ts';
import { keysAsValue, MANY_KEYS, oneKey, onlyName, type Keys, type PropertyKey } from './keys.ts';
import { Lookup } from './lookup.ts';
import type { Machine } from './machine.ts';
import { wrapperKinds } from './wrappers.ts';

/** Where a search for a property of one part of a value starts. */
export interface Holder {
  readonly start: Label;
  readonly receiver: Value;
}

/** Each object of the value, and the prototype of each kind of primitive in it. */
export function holdersOf(machine: Machine, base: Value): Holder[] {
  const holders = base.objects.map((start) => ({ start, receiver: Value.ofLabel(start) }));
  for (const { name, part } of wrapperKinds(base))
    holders.push({ start: machine.builtins.label(`${name}.prototype`), receiver: part });
  return holders;
}

export const getNamed = (machine: Machine, base: Value, key: PropertyKey): Value =>
  getProperty(machine, base, oneKey(key));

/** `base[key]`. Getters are called on `receiver`, if there is one. `ifMissing` is what a missing property gives. */
export function getProperty(
  machine: Machine,
  base: Value,
  keys: Keys,
  receiver?: Value,
  ifMissing = Value.UNDEFINED,
): Value {
  if (base.has(NULLISH)) machine.throwError('TypeError');
  const lookup = new Lookup(machine.heap).search(base.objects, keys);
  let own = Value.BOTTOM;
  if (base.mayBeBoxable) {
    for (const { name, part } of wrapperKinds(base)) {
      const inherited = part.strings ? withoutStringKeys(part.strings, keys) : keys;
      lookup.search([machine.builtins.label(`${name}.prototype`)], inherited);
      if (part.strings) own = ownOfString(part.strings, keys);
    }
  }
  let plain = restricted(machine, lookup.found.value, keys).join(own);
  if (lookup.missing) plain = plain.join(ifMissing);
  if (lookup.tables && machine.frame.fn.role !== 'glue') plain = plain.join(adoptedBy(machine, lookup.tables, keys));
  if (!lookup.isIndirect) return plain;
  if (lookup.found.getter.has(Flag.undefined)) plain = plain.join(Value.UNDEFINED);
  return machine.orElse(plain, () => getIndirectly(machine, base, keys, receiver));
}

/** Like `getProperty`, for keys of the program's: an unknown one may also be `toString`, `__proto__` or their kin. */
export function getByAnyName(machine: Machine, base: Value, keys: Keys, receiver?: Value): Value {
  const names = specialNamesIn(machine, keys);
  if (names.length === 0 || !machine.allows('builtinAccessor')) return getProperty(machine, base, keys, receiver);
  const real = base.objects.some(isInherited)
    ? base.withObjects(base.objects.filter((label) => !isInherited(label)))
    : base;
  const starts = holdersOf(machine, real).map(({ start }) => start);
  const { value, computed } = inheritedBy(machine, starts, names);
  const inherited = real === base ? value : value.join(membersOfInherited(machine));
  const spelled = computed.length === 0 ? keys : { ...keys, known: [...keys.known, ...computed] };
  return getProperty(machine, real, spelled, receiver).join(inherited);
}

function restricted(machine: Machine, value: Value, keys: Keys): Value {
  const { restriction, frame } = machine;
  if (!restriction || value.objects.length === 0 || !frame.site) return value;
  const name = onlyName(keys);
  if (name === undefined && keys.wildcards.length === 0) restriction.select?.(frame.site, value.objects);
  if (
    name === undefined &&
    keys.known.length <= MANY_KEYS &&
    keys.wildcards.every((wildcard) => wildcard === 'numeric')
  )
    return value;
  const kept = restriction.property(frame.site, name, value.objects);
  return name === undefined ? machine.widened(value, kept) : machine.restrict(value, kept);
}

/** User code that an access may run, with the receivers for which it does. */
export function indirectTargets(
  machine: Machine,
  base: Value,
  keys: Keys,
  accessor: 'getter' | 'setter',
): [target: Label, how: 'accessor' | 'exotic', receivers: Value][] {
  const accessors = new Map<Label, Value>();
  const exotics = new Map<Label, Value>();
  for (const { start, receiver } of holdersOf(machine, base)) {
    const lookup = new Lookup(machine.heap, 'shape').search([start], keys);
    for (const fn of lookup.found[accessor].objects)
      accessors.set(fn, receiver.join(accessors.get(fn) ?? Value.BOTTOM));
    for (const object of lookup.exotics ?? []) exotics.set(object, receiver.join(exotics.get(object) ?? Value.BOTTOM));
  }
  if (keys.wildcards.some((wildcard) => wildcard !== 'numeric')) {
    for (const fn of accessors.keys()) if (fn.initial && !machine.allows('builtinAccessor')) accessors.delete(fn);
  }
  const ofBase = (receivers: Value): Value => receivers.withProvenance(base.provenance);
  return [
    ...[...accessors].map(([fn, receivers]): [Label, 'accessor', Value] => [fn, 'accessor', ofBase(receivers)]),
    ...[...exotics].map(([object, receivers]): [Label, 'exotic', Value] => [object, 'exotic', ofBase(receivers)]),
  ];
}

function getIndirectly(machine: Machine, base: Value, keys: Keys, receiver: Value | undefined): Value {
  return machine.anyOf(indirectTargets(machine, base, keys, 'getter'), ([target, how, receivers]) =>
    how === 'accessor'
      ? call(machine, Value.ofLabel(target), receiver ?? receivers, Arguments.NONE, 'accessor')
      : callHelper(machine, `${target.exotic}Get`, Value.ofLabel(target), keysAsValue(keys), receiver ?? receivers),
  );
}

/** The keys that a string may not have itself. */
function withoutStringKeys(strings: Strings, keys: Keys): Keys {
  const isOwn = (key: PropertyKey): boolean => {
    const index = arrayIndexOf(key);
    return (
      key === 'length' || (index >= 0 && strings.isFinite && strings.constants.every((text) => index < text.length))
    );
  };
  return keys.known.some(isOwn) ? { known: keys.known.filter((key) => !isOwn(key)), wildcards: keys.wildcards } : keys;
}

function ownOfString(strings: Strings, { known, wildcards }: Keys): Value {
  let own = Value.BOTTOM;
  for (const wildcard of wildcards) {
    if (wildcard === 'numeric') own = own.join(Value.STRING);
    else if (matches(wildcard, 'length')) own = own.join(Value.SIZE);
  }
  for (const key of known) {
    const index = arrayIndexOf(key);
    if (key !== 'length' && index < 0) continue;
    if (!strings.isFinite) own = own.join(index < 0 ? Value.SIZE : Value.STRING);
    for (const text of strings.constants)
      if (index < text.length) own = own.join(Value.of(index < 0 ? text.length : text[index]));
  }
  return own;
}

/** HasProperty, as a boolean value. */
export function hasProperty(machine: Machine, objects: readonly Label[], keys: Keys): Value {
  const lookup = new Lookup(machine.heap, 'shape').search(objects, keys);
  for (const name of specialNamesIn(machine, keys)) lookup.searchKey(objects, name);
  const { found, missing, exotics } = lookup;
  const plain = Value.ofTruth(found.may(May.beData | May.beAccessor), missing);
  if (!exotics) return plain;
  const ask = (exotic: Label): Value =>
    callHelper(machine, `${exotic.exotic}Has`, Value.ofLabel(exotic), keysAsValue(keys));
  return machine.orElse(plain, () => machine.anyOf(exotics, ask));
}
