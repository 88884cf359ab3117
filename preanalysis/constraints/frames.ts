import type { IRFunction, Variable } from '../../frontend/ir/functions.ts';
import type { Node } from '../solver/solver.ts';
import type { Attribution } from './attribution.ts';
import type { Shape } from './shape.ts';

export interface Arguments {
  readonly positional: readonly Node[];
  /** What each further argument may be, undefined included, if their number is not known. */
  readonly rest?: Node;
}

export const allOf = ({ positional, rest }: Arguments): readonly Node[] => (rest ? [...positional, rest] : positional);

/** How many arguments keep their position when their number is not known. */
export const TRACKED_POSITIONS = 6;

/** The nodes through which values enter and leave a function. */
export interface Ports {
  readonly callee: Node;
  readonly receiver: Node;
  readonly newTarget: Node;
  readonly args: Arguments;
  readonly result: Node;
}

/** A copy of a function's constraints. It is shared by all callers, or cloned for one, whose nodes it then uses. */
export class Frame {
  /** The nodes of the variables in `shape.variables`. */
  variables: Map<Variable, Node> | undefined = undefined;
  /** One for each function, however often its `closure` instruction is copied. */
  closures: Map<IRFunction, Node> | undefined = undefined;

  constructor(
    readonly fn: IRFunction,
    readonly shape: Shape,
    readonly ports: Ports,
    /** The frame that made the closure. */
    readonly home: Frame | undefined,
    /** Of a clone: the frame that called it. */
    readonly caller: Frame | undefined,
    /** Of glue: on whose behalf it runs. */
    readonly attribution: Attribution | undefined,
  ) {}

  /** Whether this frame is `fn`, or was cloned under it. */
  runsUnder(fn: IRFunction): boolean {
    return this.fn === fn || (this.caller?.runsUnder(fn) ?? false);
  }
}
