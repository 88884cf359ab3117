import { KEY_ORDER, May, Property, type Key } from './properties.ts';
import { PropertyTable } from './property-tables.ts';
import { SPECIAL_NAMES } from './strings.ts';
import { Value } from './values.ts';
import { ANY_TEXT, arrayIndexOf, covers, matches, overlap, type Wildcard } from './wildcards.ts';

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

export const mayName = (wildcard: Wildcard, key: Key): key is string =>
  typeof key === 'string' && matches(wildcard, key);

/** What is only assumed under every name, and was never written, leaves the names of the language's machinery alone. */
const mayHold = ({ wildcard, property }: Unlisted, key: string): boolean =>
  matches(wildcard, key) && !(property.may(May.beVolatile) && SPECIAL_NAMES.has(key));

/** What has changed in an object: one property, those that a wildcard names, or (undefined) something that any reader may see. */
export type Change = Key | Unlisted | undefined;

const isOrderedKey = (key: Key): boolean => typeof key === 'string' && arrayIndexOf(key) < 0;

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
  /** Set when a region hands it back: its values may have to be spelled out before exact code reads them. */
  mayHoldCrowds = false;
  unlisted = NO_UNLISTED;
  /** The answers of `ownMatching` since the last change. */
  #matching: Map<string, Property> | undefined;

  constructor(
    /** For a scope, its parent. */
    public prototype: Value,
    readonly preset?: Preset,
    readonly listed = new PropertyTable(),
  ) {}

  copy(): AbstractObject {
    const copy = new AbstractObject(this.prototype, this.preset, this.listed.copy());
    copy.extensible = this.extensible;
    copy.ordered = this.ordered;
    copy.escaped = this.escaped;
    copy.mayHoldCrowds = this.mayHoldCrowds;
    copy.unlisted = this.unlisted;
    return copy;
  }

  own(key: Key): Property {
    return this.listed.get(key) ?? this.#implied(key);
  }

  /** What the own properties with matching keys may be. It may always have none. */
  ownMatching(wildcard: Wildcard): Property {
    const name =
      wildcard === 'numeric'
        ? wildcard
        : wildcard.except || wildcard.core
          ? undefined
          : `${wildcard.prefix.length} ${wildcard.prefix}${wildcard.suffix}`;
    const known = name === undefined ? undefined : this.#matching?.get(name);
    if (known) return known;
    let joined = Property.ABSENT;
    for (const key of this.keys()) {
      if (typeof key !== 'string' || !matches(wildcard, key)) continue;
      // What a hidden `toString` or `constructor` adds to a read is up to `semantics/inherited.ts`.
      const property = this.own(key);
      if (!SPECIAL_NAMES.has(key) || property.may(May.beEnumerable)) joined = joined.join(property);
    }
    for (const entry of this.unlisted) if (overlap(entry.wildcard, wildcard)) joined = joined.join(entry.property);
    if (name !== undefined) (this.#matching ??= new Map()).set(name, joined);
    return joined;
  }

  /** The property for a key that is not listed. */
  #implied(key: Key): Property {
    const preset = this.preset?.property(key);
    if (preset) return preset;
    let property = Property.ABSENT;
    if (this.unlisted.length === 0 || typeof key !== 'string') return property;
    for (const entry of this.unlisted) if (mayHold(entry, key)) property = property.join(entry.property);
    return property;
  }

  /** The keys that have an entry of their own, which may say that they are absent. */
  keys(): readonly Key[] {
    const { preset, listed } = this;
    if (!preset) return listed.keys();
    return listed.size === 0
      ? preset.keys()
      : [...preset.keys(), ...listed.keys().filter((key) => !preset.property(key))];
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
    this.#matching = undefined;
    this.listed.set(key, after);
    return true;
  }

  narrow(key: Key, property: Property): void {
    // A key that only an unknown write has made has no known place among the others.
    if (!this.listed.get(key) && !this.preset?.property(key)) this.ordered = false;
    this.#matching = undefined;
    this.listed.set(key, property);
  }

  #noteCreation(key: string, before: Property, strong: boolean): void {
    // Indices are enumerated by number, whenever they were created.
    if (arrayIndexOf(key) >= 0) return;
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
    this.#matching = undefined;
    this.unlisted = [...this.unlisted.filter((entry) => entry !== known), { wildcard, property: joined }];
    return true;
  }

  /**
   * This object itself if `other` adds nothing, and otherwise a new one. `changed` hears of each thing that grew.
   */
  join(other: AbstractObject, changed?: (change: Change, reshaped: boolean) => void): AbstractObject {
    let joined: AbstractObject | undefined;
    const [own, theirs] = [this.listed, other.listed];
    let shared = 0;
    let ordered = this.ordered && other.ordered;
    let previous = -1;
    for (let i = 0; i < own.size; i++) {
      const key = own.keyAt(i);
      const position = theirs.positionOf(key, i);
      if (position >= 0) shared++;
      if (position > previous) previous = position;
      else if (position >= 0 && isOrderedKey(key)) ordered = false;
      const before = own.at(i);
      const after = before.join(position >= 0 ? theirs.at(position) : other.#implied(key));
      if (after === before) continue;
      (joined ??= this.copy()).listed.setAt(i, after);
      changed?.(key, !after.hasShapeOf(before));
    }
    const coversUnlisted = other.unlisted.every((entry) => this.#covers(entry));
    for (let i = 0; shared < theirs.size && i < theirs.size; i++) {
      const key = theirs.keyAt(i);
      if (own.positionOf(key, i) >= 0) continue;
      if (i < previous && isOrderedKey(key)) ordered = false;
      const before = this.#implied(key);
      const after = before.join(theirs.at(i));
      if (after === before && coversUnlisted) continue;
      (joined ??= this.copy()).listed.set(key, after);
      changed?.(key, !after.hasShapeOf(before));
    }
    const prototype = this.prototype.join(other.prototype);
    const extensible = this.extensible.join(other.extensible);
    const escaped = this.escaped || other.escaped;
    const sameShape = prototype === this.prototype && extensible === this.extensible && ordered === this.ordered;
    if (sameShape && escaped === this.escaped && coversUnlisted) return joined ?? this;
    joined = Object.assign(joined ?? this.copy(), { prototype, extensible, escaped, ordered });
    for (const entry of other.unlisted) if (joined.putUnlisted(entry.wildcard, entry.property)) changed?.(entry, true);
    if (ordered !== this.ordered) changed?.(KEY_ORDER, true);
    if (prototype !== this.prototype || extensible !== this.extensible) changed?.(undefined, true);
    return joined;
  }

  #covers({ wildcard, property }: Unlisted): boolean {
    return this.unlisted.some((own) => covers(own.wildcard, wildcard) && own.property.join(property) === own.property);
  }

  /** A copy with every value replaced, or this object itself if none changes. */
  map(replace: (value: Value) => Value): AbstractObject {
    let mapped: AbstractObject | undefined;
    for (let i = 0; i < this.listed.size; i++) {
      const replaced = this.listed.at(i).map(replace);
      if (replaced !== this.listed.at(i)) (mapped ??= this.copy()).listed.setAt(i, replaced);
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
