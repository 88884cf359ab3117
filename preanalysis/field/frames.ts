import type { IRFunction, Variable } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Node, Region } from '../solver/solver.ts';
import type { Token } from '../solver/tokens.ts';
import type { Attribution } from './attribution.ts';
import type { Shape } from './shape.ts';

export interface Arguments {
  readonly positional: readonly Node[];
  /** What each further argument may be, if their number is not known. */
  readonly rest?: Node;
}

export const allOf = ({ positional, rest }: Arguments): readonly Node[] => (rest ? [...positional, rest] : positional);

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
  /** What each `await` gives. */
  awaited: Map<Site, Node> | undefined = undefined;
  /** How many clones of source functions it has taken to get here. */
  readonly depth: number;
  /** Whether it is a top level, or was cloned under one. */
  readonly isStartUp: boolean;

  constructor(
    readonly fn: IRFunction,
    readonly shape: Shape,
    readonly ports: Ports,
    readonly region: Region,
    /** The frame that made the closure. */
    readonly home: Frame | undefined,
    /** Of a clone: the frame that called it. */
    readonly caller: Frame | undefined,
    /** Of glue: on whose behalf it runs. */
    readonly attribution: Attribution | undefined,
  ) {
    this.isStartUp = fn.isTopLevel || (caller?.isStartUp ?? false);
    this.depth = caller ? caller.depth + Number(fn.role === 'source') : (home?.depth ?? 0);
  }

  /** Whether this frame is one of `fn`, or was cloned under one. Given a closure, only the frames of that one count. */
  runsUnder(fn: IRFunction, closure?: Token): boolean {
    const isMeant = this.fn === fn && (closure === undefined || this.ports.callee.has(closure));
    return isMeant || (this.caller?.runsUnder(fn, closure) ?? false);
  }
}
