import type { Shape } from '../baseline/flow/loops.ts';
import type { Block } from '../frontend/ir/functions.ts';

/** The dominance frontier of each block, by index (Cooper, Harvey and Kennedy's algorithm). */
export function dominanceFrontiers({ order, position, predecessors }: Shape): Set<Block>[] {
  const dominators = new Array<Block | undefined>(order.length);
  dominators[order[0].index] = order[0];
  const common = (left: Block, right: Block): Block => {
    while (left !== right) {
      if (position[left.index] > position[right.index]) left = dominators[left.index]!;
      else right = dominators[right.index]!;
    }
    return left;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const block of order.slice(1)) {
      const dominator = predecessors[block.index].filter((source) => dominators[source.index]).reduce(common);
      changed ||= dominators[block.index] !== dominator;
      dominators[block.index] = dominator;
    }
  }
  const frontiers = order.map(() => new Set<Block>());
  for (const block of order) {
    for (const source of predecessors[block.index]) {
      for (let runner = source; runner !== dominators[block.index]; runner = dominators[runner.index]!)
        frontiers[runner.index].add(block);
    }
  }
  return frontiers;
}
