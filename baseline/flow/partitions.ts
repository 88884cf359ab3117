import type { Block } from '../../frontend/ir/functions.ts';
import { normalSuccessors } from '../../frontend/ir/operands.ts';
import type { Loop, Shape } from './loops.ts';

/** The round that stands for all those that are not followed one by one. */
export const MERGED = Number.MAX_SAFE_INTEGER;

/**
 * One copy of some code within an activation: a round of a loop, a case of a split, or the body of an inlined callee.
 * States are kept per partition and block. Partitions form a tree, so that evaluating the same code again finds the
 * same ones, and with them the same labels.
 */
export class Partition {
  /** In a round: whether the loop's condition, its first or its last test for leaving, had a definite answer. */
  definite: boolean | undefined;
  /** In a round: whether any such test may have gone both ways. */
  mayLeave = false;
  #firstExitTest: Block | undefined;
  #made: Map<unknown, Map<unknown, unknown>> | undefined;

  private constructor(
    readonly parent: Partition | undefined,
    /** Names it among the partitions of its activation. */
    readonly path: string,
    /** Orders evaluation: for each loop around, its position and the round. */
    readonly rank: readonly number[],
    /** The innermost loop around it, in the same function. */
    readonly loop: Loop | undefined,
    /** Its number, if it is a round of `loop`. */
    readonly round: number | undefined,
    /** Where it ends, unless it is a function's body. */
    private readonly extent: ReadonlySet<Block> | undefined,
    /** An estimate of how many copies of its code the activation has. */
    readonly copies: number,
  ) {}

  /** `around` is the loop around the evaluated part, if that is not the whole function. */
  static root(around?: Loop): Partition {
    return new Partition(undefined, '', [], around, undefined, undefined, 1);
  }

  /** The body of a callee that is inlined here. */
  inlined(step: object, callee: object, name: () => string): Partition {
    return this.remember(
      step,
      callee,
      () => new Partition(this, `${this.path}/${name()}`, [], undefined, undefined, undefined, this.copies),
    );
  }

  /** One of `count` cases of a split. */
  splitCase(extent: ReadonlySet<Block>, name: string, count: number): Partition {
    return this.remember(
      extent,
      name,
      () => new Partition(this, `${this.path}=${name}`, this.rank, this.loop, undefined, extent, this.copies * count),
    );
  }

  /** The round of the loop that this partition lies in. */
  roundOf(loop: Loop): Partition | undefined {
    if (this.round !== undefined && this.loop === loop) return this;
    return this.extent ? this.parent!.roundOf(loop) : undefined;
  }

  noteExitTest(block: Block, isDefinite: boolean): void {
    this.mayLeave ||= !isDefinite;
    const isCondition = (this.#firstExitTest ??= block) === block || normalSuccessors(block).includes(this.loop!.head);
    if (isCondition) this.definite = isDefinite && this.definite !== false;
  }

  /** Another round of the same loop. */
  sibling(round: number, shape: Shape): Partition {
    return this.parent!.#roundNumber(this.loop!, round, shape);
  }

  isWithin(outer: Partition): boolean {
    return this === outer || (this.parent?.isWithin(outer) ?? false);
  }

  /** Where control is after going to the block. `nextRound` picks the round after the given one, or the first. */
  advance(
    to: Block,
    shape: Shape,
    nextRound: (previous: Partition | undefined, outer: Partition) => number,
  ): Partition {
    if (this.extent && !this.extent.has(to)) return this.parent!.advance(to, shape, nextRound);
    if (this.round !== undefined && to === this.loop!.head) {
      return this.round === MERGED ? this : this.sibling(nextRound(this, this.parent!), shape);
    }
    return this.#enter(shape.loopOf[to.index], shape, nextRound);
  }

  #enter(
    loop: Loop | undefined,
    shape: Shape,
    nextRound: (previous: undefined, outer: Partition) => number,
  ): Partition {
    if (!loop || loop === this.loop) return this;
    const outer = this.#enter(loop.parent, shape, nextRound);
    return outer.#roundNumber(loop, nextRound(undefined, outer), shape);
  }

  #roundNumber(loop: Loop, round: number, shape: Shape): Partition {
    return this.remember(loop, round, () => {
      const rank = [...this.rank, shape.position[loop.head.index], round];
      const path = `${this.path}@${loop.head.index}.${round === MERGED ? '' : round}`;
      return new Partition(
        this,
        path,
        rank,
        loop,
        round,
        loop.blocks,
        this.copies * (round === MERGED ? 1 : round + 1),
      );
    });
  }

  /** The one thing that is made here for this group and member. */
  remember<T>(group: unknown, member: unknown, create: () => T): T {
    let members = (this.#made ??= new Map<unknown, Map<unknown, unknown>>()).get(group);
    if (!members) this.#made.set(group, (members = new Map<unknown, unknown>()));
    let made = members.get(member) as T | undefined;
    if (made === undefined) members.set(member, (made = create()));
    return made;
  }
}

/** A block in a partition. */
export interface Point {
  readonly partition: Partition;
  /** The block's place in reverse postorder. */
  readonly position: number;
}

/** Reverse postorder, with each round of a loop finished before the next begins. */
export function precedes(left: Point, right: Point): boolean {
  const a = left.partition.rank;
  const b = right.partition.rank;
  if (a === b) return left.position < right.position;
  for (let i = 0; i <= a.length && i <= b.length; i++) {
    const difference = (i < a.length ? a[i] : left.position) - (i < b.length ? b[i] : right.position);
    if (difference !== 0) return difference < 0;
  }
  return false;
}
