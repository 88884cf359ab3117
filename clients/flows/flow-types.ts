import type { Annotation } from '../../baseline/monitors/dependences/graph.ts';

export const FLOW_TYPES = [1, 2, 3, 4, 5, 6, 7, 8] as const;

/** How direct a flow is, from the strongest. */
export type FlowType = (typeof FLOW_TYPES)[number];

export const FLOW_TYPE_NAMES: Record<FlowType, string> = {
  1: 'strong data',
  2: 'weak data',
  3: 'amplified local control',
  4: 'local control',
  5: 'amplified explicit jump',
  6: 'explicit jump',
  7: 'amplified implicit exception',
  8: 'implicit exception',
};

/** The types directly above each in the lattice. */
const ABOVE: Record<FlowType, readonly FlowType[]> = {
  1: [],
  2: [1],
  3: [2],
  4: [3],
  5: [3],
  6: [4, 5],
  7: [5],
  8: [6, 7],
};

export const isAtLeast = (type: FlowType, weaker: FlowType): boolean =>
  type === weaker || ABOVE[weaker].some((above) => isAtLeast(type, above));

/** An address chooses as a condition does. A call only passes on the control that it is under. */
const TYPE_OF: Record<Annotation, FlowType> = {
  strong: 1,
  weak: 2,
  call: 3,
  'local-amplified': 3,
  'address-amplified': 3,
  local: 4,
  address: 4,
  'explicit-amplified': 5,
  explicit: 6,
  'implicit-amplified': 7,
  implicit: 8,
};

/** The edges that a flow of the type may take. */
export const annotationsOf = (type: FlowType): Set<Annotation> =>
  new Set((Object.keys(TYPE_OF) as Annotation[]).filter((annotation) => isAtLeast(TYPE_OF[annotation], type)));

/** A call counts for more than data, and for less than any condition. */
const weakness = (annotation: Annotation): number => (annotation === 'call' ? 2.5 : TYPE_OF[annotation]);

export const weakerOf = (left: Annotation | null, right: Annotation | null): Annotation | null =>
  left && right ? (weakness(right) > weakness(left) ? right : left) : (left ?? right);
