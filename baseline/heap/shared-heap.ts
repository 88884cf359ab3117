import type { Label } from '../domains/labels.ts';
import { forEachDifference, lookUp, withObject, type ObjectMap } from '../domains/object-maps.ts';
import type { AbstractObject } from '../domains/objects.ts';
import { NUMERIC_KEYS, type Key } from '../domains/properties.ts';
import { isNumeric } from '../domains/wildcards.ts';

/** Work that has to be done again when something that it read grows. */
export interface Reader {
  invalidate(): void;
}

/** By the key they read; under undefined, those who read the whole object. */
type Readers = Map<Key | undefined, Set<Reader>>;

class Entry {
  readonly values: Readers = new Map();
  readonly shape: Readers = new Map();
  /** Whether code in the region has made or changed it. */
  written = false;

  constructor(public object: AbstractObject) {}

  /** Undefined stands for a change that any reader may see, such as that of the prototype. */
  notify = (key: Key | undefined, reshaped: boolean): void => {
    wake(this.values, key);
    if (reshaped) wake(this.shape, key);
  };
}

function wake(readers: Readers, key: Key | undefined): void {
  if (key === undefined) return readers.forEach(invalidateAll);
  invalidateAll(readers.get(key));
  invalidateAll(readers.get(undefined));
  if (typeof key === 'string' && isNumeric(key)) invalidateAll(readers.get(NUMERIC_KEYS));
}

function invalidateAll(readers: Set<Reader> | undefined): void {
  if (readers) for (const reader of readers) reader.invalidate();
}

/**
 * The objects that all the code of a region shares. They only grow, and a change wakes just those who read it.
 *
 * Propagation is lazy: the heap with which exact code enters the region is not copied. An object is recovered from it
 * when it is first asked for, and only what the region wrote is handed back.
 */
export class SharedHeap {
  readonly #entries = new Map<Label, Entry>();
  /** The exact heap at the latest entry or exit. */
  #outside: ObjectMap;
  /** The labels whose exact state lacks something that the region wrote. */
  readonly #unsent = new Set<Label>();

  enter(outside: ObjectMap): void {
    const previous = this.#outside;
    this.#outside = outside;
    if (!previous && this.#entries.size === 0) return;
    forEachDifference(previous, outside, (label) => {
      const object = lookUp(outside, label) ?? label.initial?.();
      // The region may still point to an object that was made on another path.
      if (!object) this.#outside = withObject(this.#outside, label, lookUp(previous, label)!);
      const entry = this.#entries.get(label);
      if (entry && object) this.#absorb(entry, object);
      if (entry?.written) this.#unsent.add(label);
    });
  }

  /** The exact heap with the region's effects. */
  leave(): ObjectMap {
    for (const label of this.#unsent) {
      const { object } = this.#entries.get(label)!;
      object.owner = undefined;
      this.#outside = withObject(this.#outside, label, object);
    }
    this.#unsent.clear();
    return this.#outside;
  }

  read(label: Label, key: Key | undefined, reader: Reader, interest: 'values' | 'shape'): AbstractObject {
    const entry = this.#entry(label)!;
    const readers = entry[interest].get(key);
    if (readers) readers.add(reader);
    else entry[interest].set(key, new Set([reader]));
    return entry.object;
  }

  /** `edit` must only add possibilities, and tell whether it did. */
  change(label: Label, key: Key | undefined, edit: (object: AbstractObject) => boolean): void {
    const entry = this.#entry(label)!;
    const object = this.#editable(entry);
    const { ordered } = object;
    const before = key === undefined ? undefined : object.own(key);
    const grew = edit(object);
    // Even a write that adds nothing now has to be applied again after exact code has overwritten the property.
    if (grew || !entry.written) this.#unsent.add(label);
    entry.written = true;
    const reshaped = ordered !== object.ordered || (grew && !before?.hasShapeOf(object.own(key!)));
    if (grew || reshaped) entry.notify(key, reshaped);
  }

  /** Adds one more object to those that the label stands for. */
  add(label: Label, object: AbstractObject): void {
    let entry = this.#entries.get(label);
    if (!entry) this.#entries.set(label, (entry = new Entry(object)));
    else if (!this.#absorb(entry, object)) return;
    entry.written = true;
    this.#unsent.add(label);
  }

  #absorb(entry: Entry, object: AbstractObject): boolean {
    if (entry.object === object || entry.object.includes(object)) return false;
    this.#editable(entry).absorb(object, entry.notify);
    return true;
  }

  #editable(entry: Entry): AbstractObject {
    if (entry.object.owner !== this) {
      entry.object = entry.object.copy();
      entry.object.owner = this;
    }
    return entry.object;
  }

  #entry(label: Label): Entry | undefined {
    let entry = this.#entries.get(label);
    if (entry) return entry;
    const object = lookUp(this.#outside, label) ?? label.initial?.();
    if (object) this.#entries.set(label, (entry = new Entry(object)));
    return entry;
  }
}
