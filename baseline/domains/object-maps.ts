import type { Label } from './labels.ts';
import type { AbstractObject } from './objects.ts';

/**
 * A persistent map from labels to objects: a little-endian Patricia tree over label ids. Its shape depends only on its
 * keys, so joining and comparing two versions skip every subtree that they share.
 */
export type ObjectMap = Node | undefined;

class Node {
  constructor(
    /** The id in a leaf; in a branch, the bits below `bit` that all its ids share. */
    readonly prefix: number,
    /** The bit that tells the children apart, or 0 in a leaf. */
    readonly bit: number,
    readonly zero: ObjectMap,
    readonly one: ObjectMap,
    readonly label: Label | undefined,
    readonly object: AbstractObject | undefined,
  ) {}

  /** Whether the ids of `other` belong below this branch. */
  spans(other: Node): boolean {
    return (
      this.bit !== 0 && (other.bit === 0 || other.bit > this.bit) && (other.prefix & (this.bit - 1)) === this.prefix
    );
  }

  with(zero: ObjectMap, one: ObjectMap): ObjectMap {
    if (zero === this.zero && one === this.one) return this;
    return zero && one ? new Node(this.prefix, this.bit, zero, one, undefined, undefined) : (zero ?? one);
  }
}

type Combine = (left: AbstractObject, right: AbstractObject) => AbstractObject;

const leaf = (label: Label, object: AbstractObject): Node => new Node(label.id, 0, undefined, undefined, label, object);
const takeRight: Combine = (_, right) => right;

export function lookUp(map: ObjectMap, { id }: Label): AbstractObject | undefined {
  while (map && map.bit !== 0) map = id & map.bit ? map.one : map.zero;
  return map?.prefix === id ? map.object : undefined;
}

export const withObject = (map: ObjectMap, label: Label, object: AbstractObject): ObjectMap =>
  merge(map, leaf(label, object), takeRight);

/** Returns `left` itself if `right` adds nothing. */
export function merge(left: ObjectMap, right: ObjectMap, combine: Combine): ObjectMap {
  if (left === right || !right) return left;
  if (!left) return right;
  if (left.bit === right.bit && left.prefix === right.prefix) {
    if (left.bit === 0) {
      const object = left.object === right.object ? left.object! : combine(left.object!, right.object!);
      return object === left.object ? left : object === right.object ? right : leaf(left.label!, object);
    }
    const zero = merge(left.zero, right.zero, combine);
    const one = merge(left.one, right.one, combine);
    const isRight = zero === right.zero && one === right.one;
    return isRight && (zero !== left.zero || one !== left.one) ? right : left.with(zero, one);
  }
  if (left.spans(right)) {
    if (right.prefix & left.bit) return left.with(left.zero, merge(left.one, right, combine));
    return left.with(merge(left.zero, right, combine), left.one);
  }
  if (right.spans(left)) {
    if (left.prefix & right.bit) return right.with(right.zero, merge(left, right.one, combine));
    return right.with(merge(left, right.zero, combine), right.one);
  }
  const difference = left.prefix ^ right.prefix;
  const bit = difference & -difference;
  const [zero, one] = left.prefix & bit ? [right, left] : [left, right];
  return new Node(left.prefix & (bit - 1), bit, zero, one, undefined, undefined);
}

/** The part with odd ids. */
export function oddPart(map: ObjectMap): ObjectMap {
  if (map?.bit === 1) return map.one;
  return map && map.prefix & 1 ? map : undefined;
}

/** Replaces each object, or removes it where `replace` gives undefined. */
export function mapObjects(
  map: ObjectMap,
  replace: (label: Label, object: AbstractObject) => AbstractObject | undefined,
): ObjectMap {
  if (!map) return map;
  if (map.bit !== 0) return map.with(mapObjects(map.zero, replace), mapObjects(map.one, replace));
  const object = replace(map.label!, map.object!);
  return object === map.object ? map : object && leaf(map.label!, object);
}

/** Visits at least the labels whose entries differ. */
export function forEachDifference(left: ObjectMap, right: ObjectMap, visit: (label: Label) => void): void {
  if (left === right) return;
  if (!left || !right) return forEachLabel(left ?? right, visit);
  if (left.bit === right.bit && left.prefix === right.prefix) {
    if (left.bit === 0) return left.object === right.object ? undefined : visit(left.label!);
    forEachDifference(left.zero, right.zero, visit);
    forEachDifference(left.one, right.one, visit);
  } else if (left.spans(right)) {
    const side = right.prefix & left.bit;
    forEachDifference(side ? left.one : left.zero, right, visit);
    forEachLabel(side ? left.zero : left.one, visit);
  } else if (right.spans(left)) {
    forEachDifference(right, left, visit);
  } else {
    forEachLabel(left, visit);
    forEachLabel(right, visit);
  }
}

function forEachLabel(map: ObjectMap, visit: (label: Label) => void): void {
  if (!map) return;
  if (map.bit === 0) return visit(map.label!);
  forEachLabel(map.zero, visit);
  forEachLabel(map.one, visit);
}
