import type { Block, Code } from '../../frontend/ir/functions.ts';
import { successors } from '../../frontend/ir/operands.ts';

export interface Loop {
  readonly head: Block;
  /** Includes the blocks of nested loops. */
  readonly blocks: ReadonlySet<Block>;
  readonly parent: Loop | undefined;
}

/** The shape of a control-flow graph with all its normal and exception edges. Arrays are indexed by block. */
export interface Shape {
  /** The blocks in reverse postorder. */
  readonly order: readonly Block[];
  readonly position: readonly number[];
  readonly predecessors: readonly (readonly Block[])[];
  /** The innermost loop around each block. */
  readonly loopOf: readonly (Loop | undefined)[];
}

/**
 * A loop is a strongly connected part of the depth-first subtree of its head. Unlike natural loops these also exist in
 * irreducible graphs, which generators have: a loop may be entered in the middle, but every cycle passes a head.
 */
export function shapeOf({ blocks }: Code): Shape {
  const { order, entered, left, predecessors } = search(blocks);
  const position: number[] = new Array<number>(blocks.length);
  order.forEach((block, i) => (position[block.index] = i));
  const loopOf = new Array<Loop | undefined>(blocks.length).fill(undefined);
  for (const head of order) {
    const isBelow = ({ index }: Block): boolean =>
      entered[head.index] <= entered[index] && left[index] <= left[head.index];
    if (!predecessors[head.index].some(isBelow)) continue;
    const members = new Set([head]);
    for (const member of members)
      for (const source of predecessors[member.index]) if (isBelow(source)) members.add(source);
    const loop = { head, blocks: members, parent: loopOf[head.index] };
    for (const member of members) loopOf[member.index] = loop;
  }
  return { order, position, predecessors, loopOf };
}

function search(blocks: readonly Block[]): {
  order: Block[];
  entered: number[];
  left: number[];
  predecessors: Block[][];
} {
  const entered = new Array<number>(blocks.length).fill(-1);
  const left = new Array<number>(blocks.length).fill(-1);
  const predecessors = blocks.map((): Block[] => []);
  const order: Block[] = [];
  const stack = [{ block: blocks[0], rest: successors(blocks[0]) }];
  let clock = 0;
  entered[0] = clock++;
  while (stack.length > 0) {
    const { block, rest } = stack[stack.length - 1];
    const next = rest.pop();
    if (!next) {
      left[block.index] = clock++;
      order.push(block);
      stack.pop();
      continue;
    }
    predecessors[next.index].push(block);
    if (entered[next.index] >= 0) continue;
    entered[next.index] = clock++;
    stack.push({ block: next, rest: successors(next) });
  }
  return { order: order.reverse(), entered, left, predecessors };
}
