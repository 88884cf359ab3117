import { precedes, type Family, type Label } from '../domains/labels.ts';
import { forEachDifference, lookUp, withObject, type ObjectMap } from '../domains/object-maps.ts';
import { AbstractObject, type Change } from '../domains/objects.ts';
import type { Key } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import { Crowd, crowdedFamilies, spellOut } from './crowds.ts';
import { Entry, isUnlisted, Waiting, type Edit, type Interest, type Reader } from './entries.ts';
import type { Labelling } from './labelling.ts';

/** Locations travel separately in a sparse store, so a pointer may arrive before its object. Reads find nothing here. */
const NOT_YET = new AbstractObject(Value.BOTTOM);

/**
 * The objects that all the code of a region shares. They only grow, and a change wakes just those who read it.
 *
 * Propagation is lazy: the heap with which exact code enters the region is not copied. An object is recovered from it
 * when it is first asked for, and only what the region wrote is handed back.
 */
export class SharedHeap {
  readonly #entries = new Map<Label, Entry>();
  readonly #crowds = new Map<Family, Crowd>();
  /** The exact heap at the latest entry or exit. */
  #outside: ObjectMap;
  /** The labels whose exact state lacks something that the region wrote. */
  readonly #unsent = new Set<Label>();

  /** Without lazy propagation: all who have read anything, since each then depends on the whole heap. */
  readonly #everyone: Waiting | undefined;

  constructor(
    private readonly labelling: Labelling,
    isLazy = true,
  ) {
    this.#everyone = isLazy ? undefined : new Waiting();
  }

  enter(outside: ObjectMap): void {
    const previous = this.#outside;
    this.#outside = outside;
    if (!previous && this.#entries.size === 0) return;
    forEachDifference(previous, outside, (label) => {
      const object = this.#recover(label);
      // The region may still point to an object that was made on another path.
      if (!object) this.#outside = withObject(this.#outside, label, lookUp(previous, label)!);
      const entry = this.#entries.get(label);
      if (entry && object) this.#absorb(label, entry, object);
      if (entry?.written) this.#unsent.add(label);
    });
  }

  /** The exact heap with the region's effects. */
  leave(): ObjectMap {
    for (const label of this.#unsent) {
      const object = this.#entries.get(label)!.release();
      object.mayHoldCrowds ||= this.#crowds.size > 0;
      this.#outside = withObject(this.#outside, label, object);
    }
    this.#unsent.clear();
    return this.#outside;
  }

  /** Keeps a flood local: many labels of one family give way to its crowd, which further ones then do not change. */
  widen(value: Value): Value {
    const crowded = crowdedFamilies(value.objects);
    return crowded
      ? value.mapObjects((label) => (crowded.has(label.family) && !label.isRecent ? this.#enrol(label) : label))
      : value;
  }

  read(label: Label, key: Key | undefined, reader: Reader, interest: Interest): AbstractObject {
    const entry = this.#entry(label);
    if (this.#everyone) this.#everyone.add(reader);
    else entry.watch(key, reader, interest);
    return entry.object;
  }

  /** The object as it is now, for a caller whose result does not depend on it growing. */
  peek(label: Label): AbstractObject {
    return this.#entry(label).object;
  }

  change(label: Label, change: Change, edit: Edit): void {
    if (label.isCrowd) {
      const crowd = this.#crowds.get(label.family!)!;
      if (!edit(crowd.written)) return;
      crowd.edits.push([change, edit]);
      for (const member of crowd.label.members) this.change(member, change, edit);
      return;
    }
    const entry = this.#entry(label);
    const grew = entry.apply(change, edit);
    // Even a write that adds nothing now has to be applied again after exact code has overwritten the property.
    if (grew || !entry.written) this.#unsent.add(label);
    entry.written = true;
    if (!grew) return;
    this.#everyone?.wake();
    const crowd = this.#crowdOf(label);
    if (crowd && (change === undefined || isUnlisted(change))) this.#entry(crowd).absorb(entry.object);
    else if (crowd)
      this.#entry(crowd).apply(change, (object) => object.put(change as Key, entry.object.own(change as Key), false));
  }

  /** Adds one more object to those that the label stands for. */
  add(label: Label, object: AbstractObject): void {
    let entry = this.#entries.get(label);
    if (!entry) this.#entries.set(label, (entry = new Entry(object)));
    else if (!this.#absorb(label, entry, object)) return;
    entry.written = true;
    this.#unsent.add(label);
  }

  #absorb(label: Label, entry: Entry, object: AbstractObject): boolean {
    if (entry.object === NOT_YET) entry.replace(object);
    else if (!entry.absorb(object)) return false;
    this.#everyone?.wake();
    const crowd = this.#crowdOf(label);
    if (crowd) this.#entry(crowd).absorb(entry.object);
    return true;
  }

  #crowdOf({ crowd, family }: Label): Label | undefined {
    return crowd && this.#crowds.get(family!)?.label === crowd ? crowd : undefined;
  }

  #enrol(label: Label): Label {
    if (label.isCrowd) return label;
    const known = this.#crowdOf(label);
    if (known) return known;
    const entry = this.#entry(label);
    let crowd = this.#crowds.get(label.family!);
    if (crowd) this.#absorb(crowd.label, this.#entry(crowd.label), entry.object);
    else {
      this.#crowds.set(label.family!, (crowd = new Crowd(this.labelling.crowd(label))));
      this.#entries.set(crowd.label, new Entry(entry.release()));
    }
    label.crowd = crowd.label;
    const { members } = crowd.label;
    members.splice(members.findLastIndex((member) => precedes(member, label)) + 1, 0, label);
    for (const [change, edit] of crowd.edits) this.change(label, change, edit);
    return crowd.label;
  }

  /** The object's state in the exact heap. Crowds of earlier regions mean nothing here. */
  #recover(label: Label): AbstractObject | undefined {
    const object = lookUp(this.#outside, label) ?? label.initial?.();
    if (!object?.mayHoldCrowds) return object;
    return object.map((value) =>
      spellOut(value, this.#outside, (crowd) => this.#crowds.get(crowd.family!)?.label !== crowd),
    );
  }

  #entry(label: Label): Entry {
    let entry = this.#entries.get(label);
    if (entry) return entry;
    const object = this.#recover(label);
    if (!object) this.#unsent.add(label);
    this.#entries.set(label, (entry = new Entry(object ?? NOT_YET)));
    return entry;
  }
}
