import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { EXOTIC_PREFIXES } from '../../models/intrinsics.ts';
import type { AbstractObject } from './objects.ts';
import { union } from './sorted-sets.ts';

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

/** Names an abstract object or symbol. */
export class Label {
  /** The label under which all code sees the object. Only a recent label differs from its own. */
  readonly shared: Label;
  readonly isCallable: boolean;
  /** The prefix of the helpers that answer property operations for it, if it is exotic. */
  readonly exotic: string | undefined;

  constructor(
    /** Odd exactly if there is an `initial` state, which puts those labels in one subtree of an object map. */
    readonly id: number,
    readonly traits: Traits,
    /** Whether it stands for at most one object. */
    readonly singleton: boolean,
    /** The state of an object that exists before the program runs. */
    readonly initial?: () => AbstractObject,
    shared?: Label,
  ) {
    this.shared = shared ?? this;
    this.isCallable = traits.code !== undefined || traits.class === 'FunctionProxy';
    this.exotic = EXOTIC_PREFIXES[traits.class];
  }

  /** A recent label names the newest object of an allocation, inside the activation that made it. */
  get isRecent(): boolean {
    return this.shared !== this;
  }

  get fn(): IRFunction | undefined {
    return typeof this.traits.code === 'object' ? this.traits.code : undefined;
  }
}

/** Sorted by id. */
export type Labels = readonly Label[];

export const NO_LABELS: Labels = [];

const idOf = (label: Label): number => label.id;

export const unionOfLabels = (left: Labels, right: Labels): Labels => union(left, right, idOf);

export const sortedLabels = (labels: Iterable<Label>): Labels => [...new Set(labels)].sort((a, b) => a.id - b.id);

/** Whether the two sets may have an object in common. */
export function labelsOverlap(left: Labels, right: Labels): boolean {
  if (left.length === 0 || right.length === 0) return false;
  if (left.length > right.length) return labelsOverlap(right, left);
  if (left.length <= 4) return left.some((a) => right.some((b) => mayAlias(a, b)));
  const shared = new Set(left.map((label) => label.shared));
  return right.some((label) => shared.has(label.shared));
}

const mayAlias = (a: Label, b: Label): boolean => a === b || a.shared === b || a === b.shared;
