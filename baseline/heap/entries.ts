import type { AbstractObject } from '../domains/objects.ts';
import { NUMERIC_KEYS, type Key } from '../domains/properties.ts';
import { isNumeric } from '../domains/wildcards.ts';

/** Work that has to be done again when something that it read grows. */
export interface Reader {
  invalidate(): void;
}

/** Whether a reader looks at data values, or only at attributes and accessors. */
export type Interest = 'values' | 'shape';

/** Only adds possibilities to the object, and tells whether it did. */
export type Edit = (object: AbstractObject) => boolean;

/** Those who wait for one change. A reader that is woken signs up again when it next reads. */
class Waiting {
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

  /** `key` is the one that the edit concerns, if there is just one. */
  apply(key: Key | undefined, edit: Edit): boolean {
    if (this.object.owner !== this) this.object = Object.assign(this.object.copy(), { owner: this });
    const { object } = this;
    const { ordered } = object;
    const before = key === undefined ? undefined : object.own(key);
    if (!edit(object) && ordered === object.ordered) return false;
    this.#notify(key, ordered !== object.ordered || !before?.hasShapeOf(object.own(key!)));
    return true;
  }

  absorb(other: AbstractObject): boolean {
    const before = this.object;
    if (before !== other) this.object = before.join(other, (key, reshaped) => this.#notify(key, reshaped));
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

  /** Undefined stands for a change that any reader may see, such as that of the prototype. */
  #notify(key: Key | undefined, reshaped: boolean): void {
    if (this.#values) wake(this.#values, key);
    if (this.#shape && reshaped) wake(this.#shape, key);
  }
}

function wake(readers: Readers, key: Key | undefined): void {
  if (key === undefined) return readers.forEach((waiting) => waiting.wake());
  readers.get(key)?.wake();
  readers.get(undefined)?.wake();
  if (typeof key === 'string' && isNumeric(key)) readers.get(NUMERIC_KEYS)?.wake();
}
