import type { ObjectTemplate, Realm, ValueTemplate } from '../../models/templates.ts';
import { ANY_NUMBER, ANY_STRING, Kind, NUMERIC_STRING, TEXTS, type Token } from './atoms.ts';
import type { Machine } from './machine.ts';
import { Presence, Property, type Entity, type Frame, type Key } from './state.ts';
import type { Value } from './values.ts';

export type Part = 'value' | 'get' | 'set';

export const PROTOTYPE: Key = -1;
/** Among the keys that a frame has read: it has listed an object's keys. */
const OWN_KEYS: Key = -2;

const WELL_KNOWN = '@@';
const SYMBOL = 'Symbol.';

export const isWildcard = (key: Key): boolean => key === ANY_STRING || key === ANY_NUMBER;

/** The own state of every abstract object. A built-in's properties are read from its template when first touched. */
export class Heap {
  constructor(
    private readonly machine: Machine,
    private readonly realm: Realm,
  ) {}

  /** Undefined if the host has no such built-in. */
  builtin(name: string): Entity | undefined {
    const { machine } = this;
    const known = machine.state.named.get(name);
    const template = known ? undefined : this.realm.template(name);
    if (!template) return known;
    const isFunction = template.class.startsWith('Function') || template.code !== undefined;
    const kind = template.class === 'Symbol' ? Kind.symbol : isFunction ? Kind.function : Kind.object;
    const entity = machine.create(template.class, kind);
    entity.builtin = name;
    machine.state.named.set(name, entity);
    this.add(entity, PROTOTYPE, this.#valueOf(template.prototype));
    if (template.numeric) this.store(entity, ANY_NUMBER, this.#valueOf(template.numeric), true);
    if (template.other) this.store(entity, ANY_STRING, this.#valueOf(template.other), true);
    if (template.slots?.watcher) this.add(entity, ANY_STRING, this.#valueOf(template.slots.watcher), 'set');
    return entity;
  }

  slotKey(name: string): Key {
    return -this.machine.atoms.string(name);
  }

  /** Whether a write under `wildcard` may be a write under `key`. */
  covers(wildcard: Key, key: Key): boolean {
    const { atoms } = this.machine;
    if (wildcard === key) return true;
    if (key < 0) return false;
    if (wildcard === ANY_NUMBER) return atoms.isNumeric(key);
    return wildcard === ANY_STRING && (key === ANY_NUMBER || atoms.is(key, TEXTS));
  }

  /** The reader must also say, with `readsUnder`, which keys it reads. */
  own(object: Entity, key: Key): Property | undefined {
    return object.properties.get(key) ?? (object.builtin === undefined ? undefined : this.#fromTemplate(object, key));
  }

  readsUnder(key: Key, reader: Frame): void {
    reader.keysRead.add(key);
  }

  /** What a slot or the prototype may be. */
  read(object: Entity, key: Key, reader: Frame): Value {
    this.machine.state.work++;
    object.readers.add(reader);
    reader.keysRead.add(key);
    return this.own(object, key)?.value ?? this.machine.values.nothing;
  }

  /** Adds the properties that a read under `key` may find, and tells whether it is certain to find one. */
  collect(object: Entity, key: Key, found: Property[]): boolean {
    const { properties } = object;
    if (isWildcard(key)) {
      this.#touchAll(object, key);
      for (const [name, property] of properties)
        if (name === ANY_STRING || this.covers(key, name)) found.push(property);
      return false;
    }
    const own = this.own(object, key);
    if (own) found.push(own);
    const anyString = properties.get(ANY_STRING);
    if (anyString && this.covers(ANY_STRING, key)) found.push(anyString);
    const anyNumber = this.machine.atoms.isNumeric(key) ? properties.get(ANY_NUMBER) : undefined;
    if (anyNumber) found.push(anyNumber);
    return own?.isCertain ?? false;
  }

  /** Visits the own keys, as values, and whether each may be enumerable. It may repeat them. */
  forEachKey(object: Entity, reader: Frame, visit: (key: Token, enumerable: boolean) => void): void {
    const template = this.#templateOf(object);
    const asValue = (key: Key): Token => (this.covers(ANY_NUMBER, key) ? NUMERIC_STRING : key);
    object.readers.add(reader);
    reader.keysRead.add(OWN_KEYS);
    for (const spelling of template?.keys() ?? []) {
      visit(asValue(this.#keyOf(spelling)), template?.property(spelling)?.enumerable ?? false);
    }
    for (const [key, { presence }] of object.properties) {
      if (presence !== Presence.none) visit(asValue(key), presence === Presence.enumerable);
    }
  }

  /** Adds to what a slot, the prototype or a part of a property may be. */
  add(object: Entity, key: Key, value: Value, part: Part = 'value'): Property {
    const { values } = this.machine;
    let property = this.own(object, key);
    if (!property) object.properties.set(key, (property = new Property(values.nothing)));
    const joined = values.stored(values.join(property[part], value));
    if (joined === property[part]) return property;
    property[part] = joined;
    this.#changed(object, key);
    return property;
  }

  /** Writes the property, which from now on may be present. */
  store(object: Entity, key: Key, value: Value, enumerable: boolean): Property {
    const property = this.add(object, key, value);
    const presence = enumerable ? Presence.enumerable : Presence.hidden;
    if (presence <= property.presence) return property;
    property.presence = presence;
    this.#changed(object, OWN_KEYS);
    return property;
  }

  /** Gives a new object a property that is there until it is deleted. */
  initialize(object: Entity, key: Key, value: Value, enumerable: boolean): void {
    const isNew = !object.properties.has(key);
    this.store(object, key, value, enumerable).isCertain ||= isNew;
  }

  remove(object: Entity, key: Key): void {
    if (isWildcard(key)) this.#touchAll(object, key);
    else this.own(object, key);
    for (const name of isWildcard(key) ? object.properties.keys() : [key]) {
      const property = object.properties.get(name);
      if (!property?.isCertain || !this.covers(key, name)) continue;
      property.isCertain = false;
      this.#changed(object, name);
    }
  }

  /** A frame is woken if it has read the object, and has read under a key that fits, if only in another object. */
  #changed(object: Entity, key: Key): void {
    if (object.readers.size === 0) return;
    const [isString, isNumber] = [this.covers(ANY_STRING, key), this.covers(ANY_NUMBER, key)];
    for (const reader of object.readers) {
      const { keysRead } = reader;
      if (reader.isStale) continue;
      const fits =
        keysRead.has(key) || (isString && keysRead.has(ANY_STRING)) || (isNumber && keysRead.has(ANY_NUMBER));
      if (fits || key === ANY_STRING || (key === ANY_NUMBER && this.#readsIndex(reader))) this.machine.wake(reader);
    }
  }

  #readsIndex({ keysRead }: Frame): boolean {
    for (const key of keysRead) if (this.covers(ANY_NUMBER, key)) return true;
    return false;
  }

  #templateOf({ builtin }: Entity): ObjectTemplate | undefined {
    return builtin === undefined ? undefined : this.realm.template(builtin);
  }

  #touchAll(object: Entity, wildcard: Key): void {
    for (const spelling of this.#templateOf(object)?.keys() ?? []) {
      const mayFit = wildcard === ANY_STRING ? !spelling.startsWith(WELL_KNOWN) : !Number.isNaN(Number(spelling));
      if (mayFit) this.own(object, this.#keyOf(spelling));
    }
  }

  #keyOf(spelling: string): Key {
    const symbol = spelling.startsWith(WELL_KNOWN) && this.builtin(SYMBOL + spelling.slice(WELL_KNOWN.length));
    return symbol ? symbol.token : this.machine.atoms.string(spelling);
  }

  /** How a template would spell the key, if it can have it. */
  #spellingOf(key: Key): string | undefined {
    const { texts, entities } = this.machine.atoms;
    const text = texts[key];
    if (text !== undefined) return text.startsWith(WELL_KNOWN) ? undefined : text;
    const name = entities[key]?.builtin;
    return name?.startsWith(SYMBOL) ? WELL_KNOWN + name.slice(SYMBOL.length) : undefined;
  }

  #fromTemplate(object: Entity, key: Key): Property | undefined {
    const { values, atoms } = this.machine;
    const template = this.#templateOf(object)!;
    const name = key < 0 ? atoms.texts[-key] : this.#spellingOf(key);
    if (name === undefined) return undefined;
    const slot = key < 0 && template.slots && Object.hasOwn(template.slots, name) ? template.slots[name] : undefined;
    const listed = key < 0 ? undefined : template.property(name);
    if (!slot && !listed) return undefined;

    const property = new Property(values.nothing);
    object.properties.set(key, property);
    const given = slot ?? listed?.value;
    if (given) property.value = values.stored(this.#valueOf(given));
    else if (!listed?.get) property.value = values.undefined;
    if (!listed) return property;
    property.isCertain = !listed.optional;
    property.presence = listed.enumerable ? Presence.enumerable : Presence.hidden;
    if (listed.get) property.get = this.machine.builtin(listed.get);
    if (listed.set) property.set = this.machine.builtin(listed.set);
    return property;
  }

  #valueOf(template: ValueTemplate): Value {
    const { machine } = this;
    const { values } = machine;
    return values.joinAll(
      template.map((atom) => {
        if (atom.kind === 'any') return values.any[atom.type];
        return atom.kind === 'constant' ? values.constant(atom.value) : machine.builtin(atom.name);
      }),
    );
  }
}
