import type { AbstractObject, Change, Unlisted } from '../domains/objects.ts';
import { NUMERIC_KEYS, type Key, type Property } from '../domains/properties.ts';
import { covers, isNumeric, matches } from '../domains/wildcards.ts';

/** Work that has to be done again when something that it read grows. */
export interface Reader {
  invalidate(): void;
}

/** Whether a reader looks at data values, or only at attributes and accessors. */
export type Interest = 'values' | 'shape';

/** Only adds possibilities to the object, and tells whether it did. */
export type Edit = (object: AbstractObject) => boolean;

/** Those who wait for one change. A reader that is woken signs up again when it next reads. */
export class Waiting {
  #readers: Reader[] = [];
  #limit = 64;

  add(reader: Reader): void {
    const readers = this.#readers;
    if (readers[readers.length - 1] === reader || readers.push(reader) < this.#limit) return;
    this.#readers = [...new Set(readers)];
    this.#limit = 2 * this.#readers.length + 64;
  }

  wake(): void {
    if (this.#readers.length === 0) return;
    const readers = this.#readers;
    this.#readers = [];
    for (const reader of readers) reader.invalidate();
  }
}

/** By the key they read; under undefined, those who read the whole object. */
type Readers = Map<Key | undefined, Waiting>;

/** A shared object, with those who have read it. */
export class Entry {
  #values: Readers | undefined;
  #shape: Readers | undefined;
  /** Whether code in the region has made or changed it. */
  written = false;

  constructor(public object: AbstractObject) {}

  watch(key: Key | undefined, reader: Reader, interest: Interest): void {
    const readers = interest === 'values' ? (this.#values ??= new Map()) : (this.#shape ??= new Map());
    let waiting = (readers as Readers).get(key);
    if (!waiting) readers.set(key, (waiting = new Waiting()));
    waiting.add(reader);
  }

  apply(change: Change, edit: Edit): boolean {
    if (this.object.owner !== this) this.object = Object.assign(this.object.copy(), { owner: this });
    const { object } = this;
    const { ordered } = object;
    const before = propertyAt(object, change);
    if (!edit(object) && ordered === object.ordered) return false;
    this.#notify(change, ordered !== object.ordered || !before?.hasShapeOf(propertyAt(object, change)!));
    return true;
  }

  absorb(other: AbstractObject): boolean {
    const before = this.object;
    if (before !== other) this.object = before.join(other, (change, reshaped) => this.#notify(change, reshaped));
    return this.object !== before;
  }

  replace(object: AbstractObject): void {
    this.object = object;
    this.#notify(undefined, true);
  }

  /** The object as it is now, safe from later changes. */
  release(): AbstractObject {
    this.object.owner = undefined;
    return this.object;
  }

  #notify(change: Change, reshaped: boolean): void {
    if (this.#values) wake(this.#values, change);
    if (this.#shape && reshaped) wake(this.#shape, change);
  }
}

export const isUnlisted = (change: Change): change is Unlisted => typeof change === 'object' && 'wildcard' in change;

function propertyAt(object: AbstractObject, change: Change): Property | undefined {
  if (!isUnlisted(change)) return change === undefined ? undefined : object.own(change);
  return object.unlisted.find(({ wildcard }) => covers(wildcard, change.wildcard) && covers(change.wildcard, wildcard))
    ?.property;
}

function wake(readers: Readers, change: Change): void {
  if (change === undefined) return readers.forEach((waiting) => waiting.wake());
  readers.get(undefined)?.wake();
  if (isUnlisted(change)) {
    // The entry may end up under a wider pattern than the write's own, but what it adds only matters for these keys.
    const { wildcard } = change;
    for (const [key, waiting] of readers) {
      if (key === NUMERIC_KEYS ? wildcard === 'numeric' : typeof key === 'string' && matches(wildcard, key))
        waiting.wake();
    }
    return;
  }
  readers.get(change)?.wake();
  if (typeof change === 'string' && isNumeric(change)) readers.get(NUMERIC_KEYS)?.wake();
}
