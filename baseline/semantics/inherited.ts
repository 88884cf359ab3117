import type { Label } from '../domains/labels.ts';
import { May } from '../domains/properties.ts';
import { SPECIAL_NAMES } from '../domains/strings.ts';
import { Flag, Value } from '../domains/values.ts';
import { isNumeric, matches } from '../domains/wildcards.ts';
import { onlyName, type Keys } from './keys.ts';
import type { Machine } from './machine.ts';

/** Whether it is one of the stand-ins of `models/runtime/inherited.js`. */
export const isInherited = (label: Label): boolean => label.traits.class === 'Inherited';

const ALL_SPECIAL_NAMES = [...SPECIAL_NAMES];

/** The special names that the unknown part of the keys may be. With `specialKeys` they are among the known ones. */
export function specialNamesIn({ specialKeys }: Machine, { wildcards }: Keys): string[] {
  if (specialKeys || wildcards.every((wildcard) => wildcard === 'numeric' || wildcard.core)) return [];
  return ALL_SPECIAL_NAMES.filter((name) => wildcards.some((wildcard) => matches(wildcard, name)));
}

export interface Inheritance {
  /** The program's own members, and stand-ins for all else. */
  readonly value: Value;
  /** The names under which the program has a getter. */
  readonly computed: string[];
}

/** What a read finds under the special names, on the objects and along their prototype chains. */
export function inheritedBy(machine: Machine, starts: readonly Label[], names: readonly string[]): Inheritance {
  const { heap, builtins } = machine;
  const root = builtins.label('Object.prototype');
  const computed = new Set<string>();
  const standIns = new Set<string>();
  let value = Value.BOTTOM;
  let reachesRoot = false;
  const chain = new Set(starts);
  for (const label of chain) {
    if (label.exotic === 'proxy') continue;
    const object = heap.read(label);
    for (const name of names) {
      const own = object.own(name);
      if (!own.may(May.beHidden)) continue;
      if (own.getter.objects.some((getter) => !getter.initial)) computed.add(name);
      const programs = own.value.objects.filter((member) => !member.initial);
      value = value.join(own.value.withObjects(programs));
      if (programs.length < own.value.objects.length)
        standIns.add(name === 'constructor' && label !== root ? 'inheritedFunction' : 'inheritedMethod');
    }
    reachesRoot ||= label === root;
    for (const prototype of object.prototype.objects) chain.add(prototype);
  }
  if (reachesRoot && names.includes('__proto__')) {
    for (const start of starts) {
      const { prototype } = heap.inspect(start, '__proto__');
      if (prototype.has(Flag.null)) value = value.join(Value.NULL);
      for (const label of prototype.objects)
        standIns.add(label === root ? 'inheritedRoot' : label.isCallable ? 'inheritedFunction' : 'inheritedObject');
    }
  }
  for (const name of standIns) value = value.join(builtins.value(name));
  return { value, computed: [...computed] };
}

/**
 * What a read of one name finds if a write under an unknown name was one of `__proto__`, and has made the stored object
 * the table's prototype. The members of built-in prototypes are not followed there.
 */
export function adoptedBy(machine: Machine, tables: readonly Label[], keys: Keys): Value {
  const { heap } = machine;
  const name = onlyName(keys);
  if (name === undefined || machine.specialKeys || isNumeric(name) || SPECIAL_NAMES.has(name)) return Value.BOTTOM;
  const stored = tables.flatMap((table) => {
    const object = heap.read(table, '__proto__');
    return object.prototype.objects.length > 0 ? object.own('__proto__').value.objects : [];
  });
  if (stored.length === 0 || !machine.allows('builtinAccessor')) return Value.BOTTOM;
  let found = Value.BOTTOM;
  const chain = new Set(stored.filter((label) => !label.initial));
  for (const label of chain) {
    const object = heap.read(label, name);
    const { value, getter } = object.own(name);
    found = found.join(value);
    if (getter.objects.length > 0) machine.cut('inherited-key', 'the getter, if an unknown key has set `__proto__`');
    for (const prototype of object.prototype.objects) if (!prototype.initial) chain.add(prototype);
  }
  return found;
}

/** What an unknown key finds on a stand-in. Its real members would be all the reflective built-ins. */
export const membersOfInherited = ({ builtins }: Machine): Value =>
  [builtins.value('inheritedObject'), builtins.value('inheritedFunction'), Value.STRING, Value.NUMBER].reduce(
    (all, more) => all.join(more),
    Value.UNDEFINED.join(Value.NULL),
  );

/** Tells whether the object is a stand-in, and reports the write that is then dropped. */
export function refusesWrite(machine: Machine, label: Label): boolean {
  if (!isInherited(label)) return false;
  machine.cut('inherited-key', 'the write, if an unknown key such as `__proto__` has found a built-in or a prototype');
  return true;
}
