import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Label } from '../domains/labels.ts';
import type { Entry } from '../semantics/frame.ts';

/** Names one analysis of a function. Contexts with the same parts are the same. */
export class Context {
  static readonly EMPTY = new Context([]);
  readonly key: string;

  constructor(
    readonly parts: readonly string[],
    /** Under a product of sensitivities, the context that each of them chose. */
    readonly factors: readonly Context[] = [],
  ) {
    this.key = parts.join('|');
  }

  /** The newest `limit` parts, with this one first. */
  push(part: string, limit: number): Context {
    return new Context([part, ...this.parts].slice(0, limit));
  }

  truncate(limit: number): Context {
    return this.parts.length <= limit ? this : new Context(this.parts.slice(0, limit));
  }
}

export interface Call extends Entry {
  readonly fn: IRFunction;
  readonly site: Site | undefined;
  /** What `allocate` gave when the object was made. */
  readonly heapContextOf: (object: Label) => Context;
}

/** Says which executions are kept apart. It only names partitions, so any sensitivity is sound. */
export interface Sensitivity {
  /**
   * The context of a callee. A function has a limited number of contexts at each `coarseness`, which counts up from 0;
   * when they are used up, or there is none for the call, the next is asked for. In the end all remaining calls share one context.
   */
  enter(caller: Context, call: Call, coarseness: number): Context | undefined;
  /** The part of a context that tells its objects apart. `isNew` says that it is the one that `new` makes for the callee. */
  allocate(context: Context, isNew: boolean): Context;
  /** How many contexts a function may have at each coarseness. Without this there is no limit. */
  readonly limits?: readonly number[];
  /** Whether determinate code is followed call by call, loops round by round, and keys one by one. */
  readonly followsDeterminacy?: boolean;
  /** Whether a call on several objects is taken as one call on each. */
  readonly splitsReceivers?: boolean;
  /** How many rounds of every loop are kept apart, whatever is known of its condition. */
  readonly rounds?: number;
}

/** Keeps the top `h` parts. The object of a `new` is made within the callee, where the top part only names its site. */
export const topParts =
  (h: number): Sensitivity['allocate'] =>
  (context, isNew) =>
    context.truncate(isNew ? h + 1 : h);
