import { May, Property, type Key } from './properties.ts';
import { SPECIAL_NAMES } from './strings.ts';
import { Value } from './values.ts';
import { ANY_TEXT, covers, matches, type Wildcard } from './wildcards.ts';

/** Properties that many objects start with, or that are too many to create before they are asked for. */
export interface Preset {
  keys(): readonly Key[];
  property(key: Key): Property | undefined;
}

/** What was written under keys that were not known. */
export interface Unlisted {
  readonly wildcard: Wildcard;
  readonly property: Property;
}

/** A wildcard never names a special property. Where a key may be special, it is spelled out beside the wildcard. */
export const mayName = (wildcard: Wildcard, key: Key): key is string =>
  typeof key === 'string' && matches(wildcard, key) && !SPECIAL_NAMES.has(key);

/** Beyond this many patterns, further ones become "any text", which keeps the lattice finite. */
const MAX_UNLISTED = 8;
const NO_UNLISTED: readonly Unlisted[] = [];

/**
 * The state of the objects that one label stands for. Whoever holds `owner` may change it in place; everybody else
 * works on a copy. The methods that change it tell whether they did.
 */
export class AbstractObject {
  owner: object | undefined = undefined;
  extensible = Value.TRUE;
  /** Whether `keys()` is in the order of creation. */
  ordered = true;
  /** A recent object that has moved to the shared heap on some path. */
  escaped = false;
  unlisted = NO_UNLISTED;

  constructor(
    /** For a scope, its parent. */
    public prototype: Value,
    readonly preset?: Preset,
    readonly listed = new Map<Key, Property>(),
  ) {}

  copy(): AbstractObject {
    const copy = new AbstractObject(this.prototype, this.preset, new Map(this.listed));
    copy.extensible = this.extensible;
    copy.ordered = this.ordered;
    copy.escaped = this.escaped;
    copy.unlisted = this.unlisted;
    return copy;
  }

  own(key: Key): Property {
    return this.listed.get(key) ?? this.preset?.property(key) ?? this.#unlistedAt(key);
  }

  #unlistedAt(key: Key): Property {
    let property = Property.ABSENT;
    if (this.unlisted.length === 0 || typeof key !== 'string') return property;
    for (const entry of this.unlisted) if (mayName(entry.wildcard, key)) property = property.join(entry.property);
    return property;
  }

  /** The keys that have an entry of their own, which may say that they are absent. */
  keys(): Iterable<Key> {
    if (!this.preset) return this.listed.keys();
    return this.listed.size === 0 ? this.preset.keys() : new Set([...this.preset.keys(), ...this.listed.keys()]);
  }

  /** For building a fresh object. */
  with(key: Key, attributes: number, value: Value): this {
    this.listed.set(key, new Property(attributes, value));
    return this;
  }

  /** A strong update replaces the property; a weak one adds a possibility. */
  put(key: Key, property: Property, strong: boolean): boolean {
    const before = this.own(key);
    if (property.mayBePresent && before.may(May.beAbsent) && typeof key === 'string')
      this.#noteCreation(key, before, strong);
    const after = strong ? property : before.join(property);
    if (after === before) return false;
    this.listed.set(key, after);
    return true;
  }

  #noteCreation(key: string, before: Property, strong: boolean): void {
    if (!strong || before.mayBePresent || this.preset?.property(key)) this.ordered = false;
    else this.listed.delete(key);
  }

  /** Adds a possibility for the matching keys that have no entry of their own. */
  putUnlisted(wildcard: Wildcard, property: Property): boolean {
    if (wildcard !== 'numeric' && wildcard.except)
      return this.putUnlisted({ ...wildcard, except: undefined }, property);
    const isKnown = (entry: Unlisted): boolean => covers(entry.wildcard, wildcard) && covers(wildcard, entry.wildcard);
    const known = this.unlisted.find(isKnown);
    if (!known && this.unlisted.length >= MAX_UNLISTED && wildcard !== 'numeric' && wildcard !== ANY_TEXT) {
      return this.putUnlisted(ANY_TEXT, property);
    }
    const joined = (known?.property ?? Property.ABSENT).join(property);
    if (joined === known?.property) return false;
    this.unlisted = [...this.unlisted.filter((entry) => entry !== known), { wildcard, property: joined }];
    return true;
  }

  /** Whether joining `other` into this object would change nothing. */
  includes(other: AbstractObject): boolean {
    if (!this.prototype.includes(other.prototype) || !this.extensible.includes(other.extensible)) return false;
    if ((other.escaped && !this.escaped) || (this.ordered && !this.#sharesOrderWith(other))) return false;
    for (const [key, property] of this.listed) if (property.join(other.own(key)) !== property) return false;
    for (const [key, property] of other.listed) {
      if (!this.listed.has(key) && this.own(key).join(property) !== this.own(key)) return false;
    }
    return other.unlisted.every(({ wildcard, property }) =>
      this.unlisted.some((own) => covers(own.wildcard, wildcard) && own.property.join(property) === own.property),
    );
  }

  /** Joins `other` into this object. `changed` hears of each key that grew, and of undefined for anything else. */
  absorb(other: AbstractObject, changed?: (key: Key | undefined, reshaped: boolean) => void): void {
    const { prototype, extensible, unlisted, ordered } = this;
    this.ordered &&= this.#sharesOrderWith(other);
    const grow = (key: Key, before: Property, added: Property): void => {
      const after = before.join(added);
      if (after === before && (other.unlisted.length === 0 || this.listed.has(key))) return;
      this.listed.set(key, after);
      if (after !== before) changed?.(key, !after.hasShapeOf(before));
    };
    for (const [key, property] of this.listed) grow(key, property, other.own(key));
    for (const [key, property] of other.listed) if (!this.listed.has(key)) grow(key, this.own(key), property);
    for (const { wildcard, property } of other.unlisted) this.putUnlisted(wildcard, property);
    this.prototype = prototype.join(other.prototype);
    this.extensible = extensible.join(other.extensible);
    this.escaped ||= other.escaped;
    const sameShape = prototype === this.prototype && extensible === this.extensible && ordered === this.ordered;
    if (!sameShape || unlisted !== this.unlisted) changed?.(undefined, true);
  }

  /** Whether the order of `other` agrees with this object's keys followed by those that only `other` has. */
  #sharesOrderWith(other: AbstractObject): boolean {
    if (!other.ordered) return false;
    const own = this.listed.keys();
    let pastOwn = false;
    for (const key of other.listed.keys()) {
      if (typeof key !== 'string') continue;
      if (!this.listed.has(key)) pastOwn = true;
      else if (pastOwn) return false;
      else for (let next = own.next(); next.value !== key; next = own.next()) if (next.done) return false;
    }
    return true;
  }

  /** A copy with every value replaced, or this object itself if none changes. */
  map(replace: (value: Value) => Value): AbstractObject {
    let mapped: AbstractObject | undefined;
    for (const [key, property] of this.listed) {
      const replaced = property.map(replace);
      if (replaced !== property) (mapped ??= this.copy()).listed.set(key, replaced);
    }
    const prototype = replace(this.prototype);
    if (prototype !== this.prototype) (mapped ??= this.copy()).prototype = prototype;
    if (this.unlisted.length === 0) return mapped ?? this;
    const unlisted = this.unlisted.map(({ wildcard, property }) => ({ wildcard, property: property.map(replace) }));
    if (unlisted.some(({ property }, i) => property !== this.unlisted[i].property))
      (mapped ??= this.copy()).unlisted = unlisted;
    return mapped ?? this;
  }
}
