import { precedes, type Family, type Label, type Labels } from '../domains/labels.ts';
import { lookUp, type ObjectMap } from '../domains/object-maps.ts';
import { AbstractObject, type Change } from '../domains/objects.ts';
import { Property } from '../domains/properties.ts';
import { union } from '../domains/sorted-sets.ts';
import { Value } from '../domains/values.ts';
import { CROWDED, MAX_SIBLINGS, MAX_SIBLING_CLOSURES } from '../../configs/thresholds.ts';
import type { Edit } from './entries.ts';

/**
 * A label that stands for all the labels of one family that have met in large sets. Its object is the join of theirs,
 * and a write to it goes to each of them. Where a member appears alone it stays as precise as it was.
 */
export class Crowd {
  /** The writes so far, for members that come later. */
  readonly edits: [Change, Edit][] = [];
  /** All of those writes applied to nothing, to tell which add something. */
  readonly written = new AbstractObject(Value.BOTTOM, {
    keys: () => [],
    property: () => new Property(0, Value.BOTTOM),
  });

  constructor(readonly label: Label) {
    this.written.extensible = Value.BOTTOM;
  }
}

/** The families of which the set has too many labels, or has the crowd and more. Undefined if there are none. */
export function crowdedFamilies(labels: Labels): Set<Family | undefined> | undefined {
  if (labels.length <= CROWDED) return undefined;
  const counts = new Map<Family, number>();
  let crowded: Set<Family> | undefined;
  for (const { family, isRecent, isCrowd, isCallable } of labels) {
    if (!family || isRecent) continue;
    const limit = isCallable ? MAX_SIBLING_CLOSURES : MAX_SIBLINGS;
    const count = (counts.get(family) ?? 0) + (isCrowd ? limit : 1);
    counts.set(family, count);
    if (count > limit) (crowded ??= new Set()).add(family);
  }
  return crowded;
}

/** Replaces crowds by those of their members that exist in the heap. Exact code knows no crowds. */
export function spellOut(value: Value, heap: ObjectMap, isMeant: (crowd: Label) => boolean = () => true): Value {
  const isSpelled = (label: Label): boolean => label.isCrowd && isMeant(label);
  if (!value.objects.some(isSpelled)) return value;
  const exists = (member: Label): boolean => lookUp(heap, member) !== undefined;
  let labels: Labels = value.objects.filter((label) => !isSpelled(label));
  for (const crowd of value.objects)
    if (isSpelled(crowd)) labels = union(labels, crowd.members.filter(exists), precedes);
  return value.withObjects(labels);
}
