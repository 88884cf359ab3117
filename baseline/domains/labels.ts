import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { EXOTIC_PREFIXES } from '../../models/intrinsics.ts';
import type { AbstractObject } from './objects.ts';
import { union } from './sorted-sets.ts';
import type { Value } from './values.ts';

/** What never changes about the objects that a label stands for. */
export interface Traits {
  readonly class: string;
  /** What a call runs. An `opaque` object stands for a result that was skipped; calling it gives it back. */
  readonly code?: IRFunction | 'call' | 'apply' | 'opaque';
  /** The user's site that made it, directly or through a model. */
  readonly site?: Site;
  readonly isLiteral?: boolean;
  /** The base constructor for which `new` made it. */
  readonly constructedBy?: IRFunction;
  /** The name of a built-in. */
  readonly name?: string;
  /** For an arguments object, see the `arguments` instruction. */
  readonly unaliased?: number;
}

/** The labels that one step makes for one site, in whatever context. They have the same traits. */
export interface Family {
  readonly id: number;
  readonly traits: Traits;
}

/**
 * - `individual`: one object, made by exact code or built in.
 * - `summary`: any number of objects.
 * - `recent`: the newest object of a summary, inside the activation that made it.
 * - `crowd`: the objects of several labels of one family.
 */
export type LabelKind = 'individual' | 'summary' | 'recent' | 'crowd';

/** Names an abstract object or symbol. */
export class Label {
  /** Whether it stands for at most one object. */
  readonly singleton: boolean;
  readonly isRecent: boolean;
  readonly isCrowd: boolean;
  readonly isCallable: boolean;
  readonly fn: IRFunction | undefined;
  /** The prefix of the helpers that answer property operations for it, if it is exotic. */
  readonly exotic: string | undefined;
  /** The label under which all code sees the object. Only a recent label differs from its own. */
  readonly shared: Label;
  /** The crowd that includes it. */
  crowd: Label | undefined;
  /** What it includes, sorted by id, if it is a crowd. */
  readonly members: Label[];
  /** Kept by `Value.ofLabel`, so that equal values are mostly identical. */
  alone: Value | undefined;

  constructor(
    /** Odd exactly if there is an `initial` state, which puts those labels in one subtree of an object map. */
    readonly id: number,
    kind: LabelKind,
    readonly traits: Traits,
    readonly family?: Family,
    /** The state of an object that exists before the program runs. */
    readonly initial?: () => AbstractObject,
    shared?: Label,
  ) {
    this.singleton = kind === 'individual' || kind === 'recent';
    this.isRecent = kind === 'recent';
    this.isCrowd = kind === 'crowd';
    this.isCallable = traits.code !== undefined || traits.class === 'FunctionProxy';
    this.fn = typeof traits.code === 'object' ? traits.code : undefined;
    this.exotic = EXOTIC_PREFIXES[traits.class];
    this.shared = shared ?? this;
    this.crowd = undefined;
    this.alone = undefined;
    this.members = this.isCrowd ? [] : (NO_LABELS as Label[]);
  }
}

/** Sorted by id. A set that has a crowd has none of its members. */
export type Labels = readonly Label[];

export const NO_LABELS: Labels = [];

export const precedes = (left: Label, right: Label): boolean => left.id < right.id;

export function unionOfLabels(left: Labels, right: Labels): Labels {
  const all = union(left, right, precedes);
  if (all === left || !all.some((label) => label.isCrowd)) return all;
  const kept = all.filter((label) => !label.crowd || !hasLabel(all, label.crowd));
  if (kept.length === all.length) return all;
  return kept.length === left.length && kept.every((label, i) => label === left[i]) ? left : kept;
}

function hasLabel(labels: Labels, { id }: Label): boolean {
  let low = 0;
  for (let high = labels.length; low < high;) {
    const middle = (low + high) >> 1;
    if (labels[middle].id < id) low = middle + 1;
    else high = middle;
  }
  return low < labels.length && labels[low].id === id;
}

/** Sorts by insertion, in place: the labels mostly come from a set, with a few replaced. */
export function sortedLabels(labels: Label[]): Labels {
  let size = 0;
  for (const label of labels) {
    let position = size;
    while (position > 0 && labels[position - 1].id > label.id) position--;
    if (position > 0 && labels[position - 1] === label) continue;
    for (let i = size++; i > position; i--) labels[i] = labels[i - 1];
    labels[position] = label;
  }
  if (size < labels.length) labels.length = size;
  return labels;
}

/** Whether the two sets may have an object in common. */
export function labelsOverlap(left: Labels, right: Labels): boolean {
  return (
    left.length > 0 &&
    right.length > 0 &&
    (left.some((label) => isIn(right, label)) || right.some((label) => isIn(left, label)))
  );
}

/** A crowd may still take in any label of its family, without the sets that hold it changing. */
const isIn = (labels: Labels, label: Label): boolean =>
  label.isCrowd
    ? labels.some((other) => other.family === label.family)
    : hasLabel(labels, label) || hasLabel(labels, label.shared);
