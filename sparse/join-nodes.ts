import type { Plan } from '../baseline/flow/plan.ts';
import type { Block } from '../frontend/ir/functions.ts';
import { dominanceFrontiers } from './dominance.ts';

const sidesOf = ({ terminator }: Block): Block[] =>
  terminator.op === 'branch' ? [terminator.then, terminator.otherwise] : [];

/**
 * Finds the blocks at which definitions of a location meet. It looks at the graph with all its normal and exception
 * edges, whether or not they will turn out to be reachable, so its answers never have to be revised.
 */
export class JoinNodes {
  readonly #frontiers: Set<Block>[];
  /** For each block, the confluences at which its copies come together. */
  readonly #confluences: Block[][];

  constructor({ shape, code, confluences }: Plan) {
    this.#frontiers = dominanceFrontiers(shape);
    this.#confluences = code.blocks.map(() => []);
    for (const [confluence, parts] of confluences) {
      for (const copied of parts) for (const block of copied) this.#confluences[block.index].push(confluence);
    }
  }

  /** The iterated dominance frontier of the defining blocks. */
  of(definitions: Iterable<Block>): Set<Block> {
    const joins = new Set<Block>();
    // A definition belongs to the edges out of its block: a guard sends different values down the two sides.
    const defining = new Set([...definitions].flatMap((block) => [block, ...sidesOf(block)]));
    const add = (join: Block): void => void (joins.add(join), defining.add(join));
    for (const block of defining) {
      this.#frontiers[block.index].forEach(add);
      this.#confluences[block.index].forEach(add);
      // A handler also uses what the block defines: the throw may come before the write.
      if (block.handler) add(block.handler);
    }
    return joins;
  }
}
