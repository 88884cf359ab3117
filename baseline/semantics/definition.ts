import { Label } from '../domains/labels.ts';
import { mayName } from '../domains/objects.ts';
import { May, NUMERIC_KEYS, Property } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import { arrayIndexOf } from '../domains/wildcards.ts';
import { growLength, setLength } from './array-length.ts';
import { callHelper } from './calls.ts';
import { refusesWrite } from './inherited.ts';
import { isOneKey, keysAsValue, onlyName, type Keys, type PropertyKey } from './keys.ts';
import { ownProperty } from './lookup.ts';
import type { Machine } from './machine.ts';

/** Replaces own properties without any check. `describe` gives the new property from the old one. */
export function replaceOwn(
  machine: Machine,
  objects: readonly Label[],
  keys: Keys,
  describe: (old: Property) => Property,
  happens = true,
): void {
  const { heap } = machine;
  const certain = happens && objects.length === 1 && isOneKey(keys);
  for (const label of objects) {
    if (refusesWrite(machine, label)) continue;
    const isArray = label.traits.class === 'Array';
    const replace = (key: PropertyKey, isCertain: boolean): void => {
      const property = describe(heap.inspect(label, key).own(key));
      if (isArray && key === 'length' && property.may(May.beData)) {
        if (property.value.numbers !== undefined)
          setLength(machine, label, Value.from({ numbers: property.value.numbers }), isCertain, property.attributes);
        return;
      }
      heap.put(label, key, property, isCertain);
      if (isArray && property.mayBePresent && arrayIndexOf(key) >= 0)
        growLength(machine, label, arrayIndexOf(key), isCertain);
    };
    for (const key of keys.known) replace(key, certain);
    for (const wildcard of keys.wildcards) {
      const object = heap.inspect(label, wildcard === 'numeric' ? NUMERIC_KEYS : undefined);
      for (const key of object.keys()) if (mayName(wildcard, key)) replace(key, false);
      const property = describe(Property.ABSENT);
      if (wildcard !== 'numeric') heap.noteUnknownWrite(label);
      if (!property.mayBePresent) continue;
      heap.putUnlisted(label, wildcard, property);
      if (isArray && wildcard === 'numeric') growLength(machine, label, undefined, false);
    }
  }
}

/** `delete`, as a boolean value. */
export function deleteProperty(machine: Machine, objects: readonly Label[], keys: Keys): Value {
  const mayBeNumeric =
    keys.wildcards.includes('numeric') ||
    keys.known.some((key) => typeof key === 'string' && String(Number(key)) === key);
  const exotics = objects.filter((label) => label.exotic === 'proxy' || (label.exotic && mayBeNumeric));
  let direct = Value.BOTTOM;
  for (const label of objects) {
    if (label.exotic === 'proxy' || (exotics.includes(label) && isOneKey(keys))) continue;
    const own = ownProperty(machine.heap, label, keys);
    direct = direct.join(Value.ofTruth(own.may(May.beAbsent | May.beConfigurable), own.may(May.beFixed)));
    if (!own.may(May.beConfigurable)) continue;
    const remove = (old: Property): Property => (old.may(May.beConfigurable) ? Property.ABSENT : old);
    replaceOwn(machine, [label], keys, remove, objects.length === 1 && !own.may(May.beFixed));
  }
  if (exotics.length === 0) return direct;
  const ask = (exotic: Label): Value =>
    callHelper(machine, `${exotic.exotic}Delete`, Value.ofLabel(exotic), keysAsValue(keys));
  return machine.orElse(direct, () => machine.anyOf(exotics, ask));
}

/** SetIntegrityLevel. */
export function lock({ heap }: Machine, objects: readonly Label[], freezes: boolean): void {
  const locked = ({ attributes, value, getter, setter }: Property): Property => {
    const fixed = (attributes & ~May.beConfigurable) | May.beFixed;
    return new Property(
      freezes && fixed & May.beWritable ? (fixed & ~May.beWritable) | May.beReadOnly : fixed,
      value,
      getter,
      setter,
    );
  };
  for (const label of objects) {
    const object = heap.read(label);
    for (const key of object.keys()) {
      const property = object.own(key);
      if ((typeof key === 'string' || key instanceof Label) && property.mayBePresent)
        heap.put(label, key, locked(property), objects.length === 1);
    }
    for (const { wildcard, property } of object.unlisted) heap.putUnlisted(label, wildcard, locked(property));
    heap.putInternal(label, 'extensible', Value.FALSE, objects.length === 1);
  }
}

/** Storing a function, or anything under a computed name, is what start-up code does. Exact code reports it. */
export function noteWrite(
  { heap, scheduler, restriction }: Machine,
  keys: Keys,
  value: Value,
  isComputed: boolean,
): void {
  if (heap.shared) return;
  const name = isComputed ? onlyName(keys) : undefined;
  const movesName = name !== undefined && Number.isNaN(Number(name));
  if (movesName) restriction?.learn(name, value.objects);
  if (movesName || value.onlyObject?.isCallable) scheduler.noteProgress();
}
