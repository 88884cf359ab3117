import { EXOTIC_PREFIXES } from '../../models/intrinsics.ts';
import { ANY_NUMBER, ANY_STRING, NULLISH, OBJECTS, PRIMITIVES, STRINGS } from './atoms.ts';
import { wrappersOf } from './conversions.ts';
import { isWildcard, PROTOTYPE, type Part } from './heap.ts';
import type { Precise } from './precise.ts';
import type { Entity, Frame, Key, Property } from './state.ts';
import type { Value } from './values.ts';
import type { At } from './walk.ts';

const PREFIXES = new Map(Object.entries(EXOTIC_PREFIXES));

/** What lookups along prototype chains have met. */
class Found {
  readonly properties: Property[] = [];
  exotics: Entity[] | undefined = undefined;
  mayBeAbsent = false;
}

/** The language's property operations. Each takes its keys as a value of strings, symbols and wildcards. */
export class Access {
  #visits = 0;

  constructor(private readonly machine: Precise) {}

  /** r = o[k]:  r is what each object of o has or inherits under k, and what the getters found there return. */
  get(base: Value, keys: Value, at: At, receiver = base): Value {
    const { values, heap, atoms } = this.machine;
    const found = this.#lookUp(base, keys, at.frame);
    const results = found.properties.map(({ value }) => value);
    if (found.mayBeAbsent) results.push(values.undefined);
    for (const key of base.may(STRINGS) ? keys.tokens : []) {
      if (heap.covers(key, atoms.string('length'))) results.push(values.any.number);
      if (key === ANY_STRING || atoms.isNumeric(key)) results.push(values.any.string);
    }
    results.push(this.#callAccessors(found, 'get', base, receiver, [], at));
    if (found.exotics) results.push(this.#trap('Get', found.exotics, keys, [receiver], at));
    return values.joinAll(results);
  }

  /** o[k] = v:  each object of o may hold v under k, and the setters that it has or inherits are called with v. */
  set(base: Value, keys: Value, value: Value, at: At, receiver = base): void {
    const { conversions, atoms } = this.machine;
    if (value.may(OBJECTS) && keys.tokens.includes(atoms.string('length'))) conversions.toPrimitive(value, at);
    for (const object of this.objectsOf(receiver)) for (const key of keys.tokens) this.store(object, key, value, true);
    const found = this.#lookUp(base, keys, at.frame);
    this.#callAccessors(found, 'set', base, receiver, [value], at);
    if (found.exotics) this.#trap('Set', found.exotics, keys, [value, receiver], at);
  }

  has(base: Value, keys: Value, at: At): void {
    const { exotics } = this.#lookUp(base, keys, at.frame);
    if (exotics) this.#trap('Has', exotics, keys, [], at);
  }

  delete(base: Value, keys: Value, at: At): void {
    this.removeOwn(base, keys);
    const exotics = this.objectsOf(base).filter(({ className }) => PREFIXES.has(className));
    this.#trap('Delete', exotics, keys, [], at);
  }

  removeOwn(base: Value, keys: Value): void {
    for (const object of this.objectsOf(base)) for (const key of keys.tokens) this.machine.heap.remove(object, key);
  }

  define(base: Value, keys: Value, value: Value, part: Part, enumerable: boolean): void {
    const { heap, values } = this.machine;
    for (const object of this.objectsOf(base)) {
      for (const key of keys.tokens) {
        // An accessor may lack its getter, and then reads as undefined.
        this.store(object, key, part === 'value' ? value : values.undefined, enumerable);
        if (part !== 'value') heap.add(object, key, values.part(value, OBJECTS), part);
      }
    }
  }

  store(object: Entity, key: Key, value: Value, enumerable: boolean): void {
    const { machine } = this;
    machine.heap.store(object, key, value, enumerable);
    if (!object.isAliased || !(key === ANY_STRING || machine.atoms.isNumeric(key))) return;
    const made = { frame: object.home!, position: object.position };
    machine.cut(made, 'unmodelled', 'a write to a parameter through `arguments`');
  }

  /** The own properties that a read under the keys may find. */
  ownProperties(objects: readonly Entity[], keys: readonly Key[], reader: Frame): Property[] {
    const { heap } = this.machine;
    const found: Property[] = [];
    for (const key of keys) heap.readsUnder(key, reader);
    for (const object of objects) {
      object.readers.add(reader);
      for (const key of keys) heap.collect(object, key, found);
    }
    return found;
  }

  objectsOf(value: Value): Entity[] {
    const { values, atoms } = this.machine;
    return values.part(value, OBJECTS).tokens.map((token) => atoms.entities[token]!);
  }

  /** The objects at which a lookup on this value starts. */
  #holdersOf(base: Value): Entity[] {
    const holders = this.objectsOf(base);
    if (!base.may(PRIMITIVES & ~NULLISH)) return holders;
    for (const [name] of wrappersOf(base)) {
      const prototype = this.machine.heap.builtin(`${name}.prototype`);
      if (prototype) holders.push(prototype);
    }
    return holders;
  }

  #lookUp(base: Value, keys: Value, reader: Frame): Found {
    const { heap, atoms, state } = this.machine;
    const found = new Found();
    heap.readsUnder(PROTOTYPE, reader);
    for (const key of keys.tokens) {
      heap.readsUnder(key, reader);
      const visit = ++this.#visits;
      const holders = this.#holdersOf(base);
      for (let holder = holders.pop(); holder; holder = holders.pop()) {
        if (holder.visit === visit) continue;
        holder.visit = visit;
        holder.readers.add(reader);
        state.work++;
        if (PREFIXES.has(holder.className)) (found.exotics ??= []).push(holder);
        if (heap.collect(holder, key, found.properties)) continue;
        for (const prototype of holder.properties.get(PROTOTYPE)?.value.tokens ?? []) {
          if (atoms.is(prototype, OBJECTS)) holders.push(atoms.entities[prototype]!);
          else found.mayBeAbsent = true;
        }
      }
      if (isWildcard(key)) state.work += found.properties.length;
    }
    return found;
  }

  #callAccessors(found: Found, part: 'get' | 'set', base: Value, receiver: Value, args: Value[], at: At): Value {
    const { values, calls } = this.machine;
    let accessors = values.nothing;
    for (const property of found.properties) accessors = values.join(accessors, property[part]);
    if (accessors === values.nothing) return accessors;
    return calls.call(accessors, receiver === base ? values.part(base, ~NULLISH) : receiver, args, at, 'accessor');
  }

  /** A proxy answers for every key, and a typed array for the numeric ones, through a helper of the models. */
  #trap(trap: 'Get' | 'Set' | 'Has' | 'Delete', exotics: Entity[], keys: Value, args: Value[], at: At): Value {
    const { machine } = this;
    const { values, atoms, calls, conversions } = machine;
    const results = [...new Set(exotics.map(({ className }) => PREFIXES.get(className)!))].map((prefix) => {
      const isAnswered = (key: Key): boolean => prefix !== 'typedArray' || key === ANY_STRING || atoms.isNumeric(key);
      if (!keys.tokens.some(isAnswered)) return values.nothing;
      const objects = exotics.filter(({ className }) => PREFIXES.get(className) === prefix).map(({ token }) => token);
      const operands = [values.of(objects), conversions.keysAsValues(keys), ...args];
      return calls.call(machine.builtin(prefix + trap), values.undefined, operands, at, 'implicit');
    });
    return values.joinAll(results);
  }

  /** Elements that have no position of their own. */
  addAnywhere(arrays: Value, value: Value): void {
    for (const array of this.objectsOf(arrays)) this.store(array, ANY_NUMBER, value, true);
  }
}
