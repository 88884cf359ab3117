import type { Key, Property } from './properties.ts';

/** Shorter lists are searched faster than they are hashed. */
const MAX_SCANNED = 12;

/** A list of keys that only grows, so that tables can share it while each uses a prefix of it. */
class KeyList {
  #index: Map<Key, number> | undefined;

  constructor(readonly keys: Key[] = []) {}

  indexOf(key: Key): number {
    if (this.keys.length <= MAX_SCANNED) return this.keys.indexOf(key);
    return (this.#index ??= new Map(this.keys.map((known, i) => [known, i]))).get(key) ?? -1;
  }

  add(key: Key): void {
    this.#index?.set(key, this.keys.length);
    this.keys.push(key);
  }
}

/**
 * Properties in the order in which they were added. Copies share their keys, so copying is a block move, and comparing
 * two versions of an object needs no look-ups.
 */
export class PropertyTable {
  constructor(
    private list = new KeyList(),
    private readonly properties: Property[] = [],
  ) {}

  get size(): number {
    return this.properties.length;
  }

  copy(): PropertyTable {
    return new PropertyTable(this.list, this.properties.slice());
  }

  keyAt(position: number): Key {
    return this.list.keys[position];
  }

  at(position: number): Property {
    return this.properties[position];
  }

  keys(): Key[] {
    return this.list.keys.slice(0, this.size);
  }

  /** -1 if the key is not listed. It is often where another version of the object has it. */
  positionOf(key: Key, guess = -1): number {
    const position = guess >= 0 && this.list.keys[guess] === key ? guess : this.list.indexOf(key);
    return position < this.size ? position : -1;
  }

  get(key: Key): Property | undefined {
    const position = this.positionOf(key);
    return position < 0 ? undefined : this.properties[position];
  }

  setAt(position: number, property: Property): void {
    this.properties[position] = property;
  }

  set(key: Key, property: Property): void {
    const position = this.positionOf(key);
    if (position >= 0) return this.setAt(position, property);
    if (this.list.keys.length > this.size && this.list.keys[this.size] !== key) this.list = new KeyList(this.keys());
    if (this.list.keys.length === this.size) this.list.add(key);
    this.properties.push(property);
  }

  delete(key: Key): void {
    const position = this.positionOf(key);
    if (position < 0) return;
    this.list = new KeyList(this.keys().toSpliced(position, 1));
    this.properties.splice(position, 1);
  }
}
