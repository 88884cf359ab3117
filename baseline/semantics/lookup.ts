import type { Label } from '../domains/labels.ts';
import type { AbstractObject } from '../domains/objects.ts';
import { May, NUMERIC_KEYS, Property, type Key } from '../domains/properties.ts';
import { Flag } from '../domains/values.ts';
import { isNumeric, type Wildcard } from '../domains/wildcards.ts';
import type { Heap } from '../heap/heap.ts';
import type { Keys, PropertyKey } from './keys.ts';

/** What the object's own properties with any of the keys may be. */
export function ownProperty(heap: Heap, label: Label, { known, wildcards }: Keys): Property {
  const properties = [
    ...known.map((key) => heap.own(label, key)),
    ...wildcards.map((wildcard) => heap.read(label).ownMatching(wildcard)),
  ];
  return properties.length === 0 ? Property.ABSENT : properties.reduce((left, right) => left.join(right));
}

/** A search for keys along prototype chains. */
export class Lookup {
  /** The join of all that was found. Only `missing` tells whether the search may fail. */
  found = Property.ABSENT;
  missing = false;
  /** The exotic objects on the way, which answer for themselves. */
  exotics: Label[] | undefined;
  /** The program's objects on the way that have been written under an unknown name. */
  tables: Label[] | undefined;

  constructor(
    private readonly heap: Heap,
    private readonly interest: 'values' | 'shape' = 'values',
  ) {}

  /** Whether user code may have to run. */
  get isIndirect(): boolean {
    return this.exotics !== undefined || this.found.may(May.beAccessor);
  }

  search(labels: readonly Label[], { known, wildcards }: Keys): this {
    for (const key of known) this.searchKey(labels, key);
    for (const wildcard of wildcards) this.#searchWildcard(labels, wildcard);
    return this;
  }

  searchKey(labels: readonly Label[], key: PropertyKey): this {
    let inherited: Label[] | undefined;
    for (let i = 0; i < labels.length + (inherited?.length ?? 0); i++) {
      const label = i < labels.length ? labels[i] : inherited![i - labels.length];
      if (label.exotic && (label.exotic === 'proxy' || (typeof key === 'string' && (isNumeric(key) || key === '-0')))) {
        this.#addExotic(label);
        continue;
      }
      const object = this.#object(label, key);
      const own = object.own(key);
      if (own !== Property.ABSENT) this.found = this.found === Property.ABSENT ? own : this.found.join(own);
      if (!own.may(May.beAbsent)) continue;
      if (object.unlisted.length > 0 && !label.initial && label.traits.class === 'Object')
        (this.tables ??= []).push(label);
      this.missing ||= object.prototype.has(Flag.null);
      for (const prototype of object.prototype.objects)
        if (!(inherited ??= []).includes(prototype)) inherited.push(prototype);
    }
    return this;
  }

  #searchWildcard(labels: readonly Label[], wildcard: Wildcard): void {
    const chain = new Set(labels);
    for (const label of chain) {
      if (label.exotic === 'proxy' || (label.exotic && wildcard === 'numeric')) {
        this.#addExotic(label);
        continue;
      }
      const object = this.#object(label, wildcard === 'numeric' ? NUMERIC_KEYS : undefined);
      this.found = this.found.join(object.ownMatching(wildcard));
      this.missing ||= object.prototype.has(Flag.null);
      for (const prototype of object.prototype.objects) chain.add(prototype);
    }
  }

  #object(label: Label, key: Key | undefined): AbstractObject {
    return this.interest === 'values' ? this.heap.read(label, key) : this.heap.inspect(label, key);
  }

  #addExotic(label: Label): void {
    if (!(this.exotics ??= []).includes(label)) this.exotics.push(label);
  }
}
