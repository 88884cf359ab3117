import type { Variable } from '../../frontend/ir/functions.ts';
import type { Label } from './labels.ts';
import { Value } from './values.ts';

/** An internal slot of a model's object, or a private name. */
export interface Slot {
  readonly slot: string;
}

/** Programs see names and symbols. A scope is an object whose keys are variables. */
export type Key = string | Label | Variable | Slot;

/** Not a key, but a reader's way to ask for all the numeric ones. */
export const NUMERIC_KEYS: Slot = { slot: 'numeric keys' };

/** A reader's way to ask for the prototype and extensibility alone. */
export const NO_KEY: Slot = { slot: 'no key' };

/** The order of the keys, which only readers of the whole object see. */
export const KEY_ORDER: Slot = { slot: 'key order' };

/** Each bit is a possibility, so that joining is a union. */
export const May = {
  beAbsent: 1,
  beData: 2,
  beAccessor: 4,
  beWritable: 8,
  beReadOnly: 16,
  beEnumerable: 32,
  beHidden: 64,
  beConfigurable: 128,
  beFixed: 256,
  /** The host decides its value, whatever is written. */
  beVolatile: 512,
} as const;

/** The attributes that an assignment gives a new property. */
export const PLAIN = May.beData | May.beWritable | May.beEnumerable | May.beConfigurable;
/** The attributes of a built-in method. */
export const HIDDEN = May.beData | May.beWritable | May.beHidden | May.beConfigurable;
/** The attributes of an array's `length`. */
export const PERMANENT = May.beData | May.beWritable | May.beHidden | May.beFixed;

/** What one property of one abstract object may be. Immutable. */
export class Property {
  static readonly ABSENT = new Property(May.beAbsent, Value.BOTTOM);

  constructor(
    readonly attributes: number,
    readonly value: Value,
    readonly getter: Value = Value.BOTTOM,
    readonly setter: Value = Value.BOTTOM,
  ) {}

  /** Whether any of the possibilities holds. */
  may(possibilities: number): boolean {
    return (this.attributes & possibilities) !== 0;
  }

  get mayBePresent(): boolean {
    return this.may(May.beData | May.beAccessor);
  }

  /** Whether the two differ at most in the data value. */
  hasShapeOf(other: Property): boolean {
    return this.attributes === other.attributes && this.getter === other.getter && this.setter === other.setter;
  }

  /** Returns `this` itself if `other` adds nothing. */
  join(other: Property): Property {
    if (this === other) return this;
    const attributes = this.attributes | other.attributes;
    const value = this.value.join(other.value);
    const getter = this.getter.join(other.getter);
    const setter = this.setter.join(other.setter);
    const same = attributes === this.attributes && value === this.value;
    return same && getter === this.getter && setter === this.setter
      ? this
      : new Property(attributes, value, getter, setter);
  }

  map(replace: (value: Value) => Value): Property {
    const value = replace(this.value);
    if (!this.may(May.beAccessor))
      return value === this.value ? this : new Property(this.attributes, value, this.getter, this.setter);
    const getter = replace(this.getter);
    const setter = replace(this.setter);
    const same = value === this.value && getter === this.getter && setter === this.setter;
    return same ? this : new Property(this.attributes, value, getter, setter);
  }
}
