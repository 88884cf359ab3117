import type { Label } from '../domains/labels.ts';
import {
  forEachDifference,
  lookUp,
  mapObjects,
  merge,
  oddPart,
  withObject,
  type ObjectMap,
} from '../domains/object-maps.ts';
import { AbstractObject } from '../domains/objects.ts';
import { Property, type Key } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import { covers, type Wildcard } from '../domains/wildcards.ts';
import { spellOut } from './crowds.ts';
import type { Reader } from './entries.ts';
import type { SharedHeap } from './shared-heap.ts';

/** Left in the place of a recent object that has moved to the shared heap. Pointers to it need no renaming. */
const MOVED = new AbstractObject(Value.BOTTOM);
MOVED.escaped = true;

function joinObjects(left: AbstractObject, right: AbstractObject): AbstractObject {
  if (left === MOVED || right === MOVED) {
    const content = left === MOVED ? right : left;
    return content.escaped ? content : Object.assign(content.copy(), { escaped: true });
  }
  const joined = left.join(right);
  if (joined !== left) joined.mayHoldCrowds ||= right.mayHoldCrowds;
  return joined;
}

/** An object that only one side has was not allocated on the other path, unless it existed from the start. */
export function joinHeaps(left: ObjectMap, right: ObjectMap): ObjectMap {
  let joined = merge(left, right, joinObjects);
  forEachDifference(oddPart(left), oddPart(right), (label) => {
    if (lookUp(left, label) && lookUp(right, label)) return;
    const changed = lookUp(joined, label)!;
    const both = joinObjects(changed, label.initial!());
    if (both !== changed) joined = withObject(joined, label, both);
  });
  return joined;
}

/** Hears of the writes of the code being evaluated. `key` is undefined when it is not known. */
export type WriteListener = (key: Key | undefined, isShared: boolean) => void;

/**
 * The heap at the current program point.
 *
 * Exact code keeps every object in the flow-sensitive `local` part. In a region only the recent objects are there:
 * those that the current activation made and no other can reach. Storing one in a shared object, or passing it to
 * another activation, moves it to the region's shared heap.
 */
export class Heap {
  shared: SharedHeap | undefined;
  reader!: Reader;
  onWrite: WriteListener | undefined;
  /** Hears of each look at data values. Without a key it is at all of them. */
  onRead: ((label: Label, key: Key | undefined) => void) | undefined;
  /** Set by every use of the local part, so that a sparse store can tell which blocks depend on it. */
  usedLocal = false;
  #local: ObjectMap;
  /** Objects made or copied since the last snapshot carry this token and are changed in place. */
  #owner: object = {};

  /** `admit` gives the part of a value that may be added to what a shared location holds. */
  constructor(private readonly admit: (known: Value, more: Value) => Value) {}

  snapshot(): ObjectMap {
    this.#owner = {};
    return this.#local;
  }

  restore(local: ObjectMap): void {
    this.#owner = {};
    this.#local = local;
  }

  /** Given a `key`, the caller promises to look only at that property, the prototype and extensibility. */
  read(label: Label, key?: Key): AbstractObject {
    this.onRead?.(label, key);
    return this.#localObject(label) ?? this.shared!.read(label.shared, key, this.reader, 'values');
  }

  /** Like `read`, for a caller that looks at attributes and accessors but at no data value. */
  inspect(label: Label, key?: Key): AbstractObject {
    return this.#localObject(label) ?? this.shared!.read(label.shared, key, this.reader, 'shape');
  }

  own(label: Label, key: Key): Property {
    return this.read(label, key).own(key);
  }

  /** `certain` says that the write happens on every path, and to no other label or key. */
  put(label: Label, key: Key, property: Property, certain: boolean): void {
    const local = this.#editable(label);
    this.onWrite?.(key, !local);
    if (local) return void local.put(key, property, certain && label.singleton);
    const shared = this.#admitted(this.shared!.peek(label.shared).own(key), property);
    this.shared!.change(label.shared, key, (object) => object.put(key, shared, false));
  }

  /** In exact code: replaces an own property by a part of itself, which is no write and keeps its place. */
  narrow(label: Label, key: Key, property: Property): void {
    this.#editable(label)!.narrow(key, property);
  }

  putUnlisted(label: Label, wildcard: Wildcard, property: Property): void {
    const local = this.#editable(label);
    if (wildcard !== 'numeric') this.onWrite?.(undefined, !local);
    if (local) return void local.putUnlisted(wildcard, property);
    const known = this.shared!.peek(label.shared).unlisted.find((entry) => covers(entry.wildcard, wildcard));
    const shared = this.#admitted(known?.property ?? Property.ABSENT, property);
    this.shared!.change(label.shared, { wildcard, property: shared }, (object) => object.putUnlisted(wildcard, shared));
  }

  /** For a change under an unknown name that the abstract object already allows for, such as a deletion. */
  noteUnknownWrite(label: Label): void {
    this.onWrite?.(undefined, !this.#localObject(label));
  }

  putInternal(label: Label, field: 'prototype' | 'extensible', value: Value, certain: boolean): void {
    const local = this.#editable(label);
    if (field === 'prototype') this.onWrite?.(undefined, !local);
    if (local) return void (local[field] = certain && label.singleton ? value : local[field].join(value));
    const shared = this.share(value);
    this.shared!.change(
      label.shared,
      undefined,
      (object) => object[field] !== (object[field] = object[field].join(shared)),
    );
  }

  /** Whether the label is a recent one that names no object yet. */
  isVacant(label: Label): boolean {
    if (!label.isRecent) return false;
    this.usedLocal = true;
    return lookUp(this.#local, label) === undefined;
  }

  /** Adds a fresh object, and returns the label that points to it. */
  allocate(label: Label, object: AbstractObject): Label {
    // A recent label can name only one object. If an earlier one is still around, the new one starts out shared.
    if (this.shared && !this.isVacant(label)) {
      this.shared.add(label.shared, object.map(this.share));
      return label.shared;
    }
    this.#adopt(label, object);
    return label;
  }

  /** Moves the recent objects in the value to the shared heap, and returns the value as other activations see it. */
  readonly share = (value: Value): Value => {
    if (!value.objects.some((label) => label.isRecent)) return value;
    return value.mapObjects((label) => {
      if (label.isRecent) this.#move(label);
      return label.shared;
    });
  };

  /** What a region has computed, as exact code sees it. */
  readonly spellOut = (value: Value): Value => spellOut(value, this.#local);

  /**
   * Frees the recent labels that `isOld` picks, so that the next round of a loop can use them again. `rename` has to
   * apply its argument to every register that may hold one.
   */
  age(isOld: (label: Label) => boolean, rename: (replace: (value: Value) => Value) => void): void {
    this.usedLocal = true;
    if (!this.#local) return;
    const replace = (value: Value): Value =>
      value.mapObjects((label) => {
        if (!label.isRecent || !isOld(label)) return label;
        this.#move(label);
        return label.shared;
      });
    rename(replace);
    const renamed = new Map<Label, AbstractObject>();
    mapObjects(this.#local, (label, object) => {
      if (!isOld(label)) renamed.set(label, object.map(replace));
      return object;
    });
    // Renaming may have moved further objects, so the survivors are taken from the heap as it is now.
    this.#local = mapObjects(this.#local, (label, object) =>
      object === MOVED && !isOld(label) ? MOVED : renamed.get(label),
    );
  }

  #admitted(known: Property, more: Property): Property {
    const shared = more.map(this.share);
    const value = this.admit(known.value, shared.value);
    return value === shared.value ? shared : new Property(shared.attributes, value, shared.getter, shared.setter);
  }

  #move(label: Label): void {
    this.usedLocal = true;
    const object = lookUp(this.#local, label);
    if (!object || object === MOVED) return;
    this.#local = withObject(this.#local, label, MOVED);
    let moved = object.map(this.share);
    if (moved.escaped) moved = Object.assign(moved.copy(), { escaped: false });
    moved.owner = undefined;
    this.shared!.add(label.shared, moved);
  }

  #localObject(label: Label): AbstractObject | undefined {
    if (!this.shared) return this.#exactObject(label);
    if (!label.isRecent) return undefined;
    this.usedLocal = true;
    const object = lookUp(this.#local, label);
    if (!object?.escaped) return object;
    this.#move(label);
    return undefined;
  }

  #exactObject(label: Label): AbstractObject {
    const object = lookUp(this.#local, label) ?? label.initial!();
    if (!object.mayHoldCrowds) return object;
    const spelled = object.map(this.spellOut);
    spelled.mayHoldCrowds = false;
    return spelled === object ? object : this.#adopt(label, spelled);
  }

  #editable(label: Label): AbstractObject | undefined {
    const object = this.#localObject(label);
    return !object || object.owner === this.#owner ? object : this.#adopt(label, object.copy());
  }

  #adopt(label: Label, object: AbstractObject): AbstractObject {
    object.owner = this.#owner;
    this.#local = withObject(this.#local, label, object);
    return object;
  }
}
