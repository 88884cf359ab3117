import { groupBy } from './dom.ts';
import type { Scene, Shape } from './scene.ts';

export interface Box {
  readonly shape: Shape;
  readonly parent: string | undefined;
  width: number;
  readonly height: number;
  /** Of its centre. */
  x: number;
  y: number;
}

/** A shape's own box, then those of all that it holds, around the origin. */
type Block = readonly [Box, ...Box[]];

export const FRAME_PADDING = 14;
const FRAME_LABEL = 18;
const GAP = { across: 40, down: 12 };
const CHARACTER_WIDTH = 6.9;
const LINE_HEIGHT = 15;

/**
 * Columns in order of call depth, so that calls mostly run from left to right. It takes linear time, never overlaps, and
 * puts the same graph in the same place every time, none of which a force-directed layout would.
 */
class Layout {
  readonly #callers: Map<string, string[]>;
  readonly #heights = new Map<string, number>();

  constructor(
    private readonly scene: Scene,
    private readonly aspect: number,
  ) {
    const byTarget = groupBy(scene.arrows, ({ target }) => target);
    this.#callers = new Map([...byTarget].map(([target, arrows]) => [target, arrows.map(({ source }) => source)]));
  }

  arrange(shapes: readonly Shape[], parent?: string): { boxes: Box[]; width: number; height: number } {
    const columns = this.#columns(
      shapes.toSorted((a, b) => Math.sign(a.rank - b.rank) || 0).map((shape) => this.#block(shape, parent)),
    );
    const gap = this.scene.hasColumns ? 2 * GAP.across : GAP.across;
    const widths = columns.map((column) => Math.max(...column.map(([box]) => box.width)));
    const heights = columns.map((column) => column.reduce((sum, [box]) => sum + box.height + GAP.down, -GAP.down));
    const width = widths.reduce((sum, each) => sum + each + gap, -gap);
    let left = -width / 2;
    columns.forEach((column, index) => {
      let top = -heights[index] / 2;
      const leaves = column.map(([box]) => box).filter(({ shape }) => !shape.members);
      const leafWidth = Math.max(...leaves.map((box) => box.width));
      for (const box of leaves) box.width = leafWidth;
      for (const block of this.scene.hasColumns ? column : this.#nearCallers(column)) {
        const [{ height, shape }] = block;
        for (const box of block)
          Object.assign(box, { x: box.x + left + widths[index] / 2, y: box.y + top + height / 2 });
        this.#heights.set(shape.id, top + height / 2);
        top += height + GAP.down;
      }
      left += widths[index] + gap;
    });
    return { boxes: columns.flat(2), width, height: Math.max(0, ...heights) };
  }

  #block(shape: Shape, parent: string | undefined): Block {
    const lines = shape.label.split('\n');
    const labelWidth = Math.max(...lines.map((line) => line.length)) * CHARACTER_WIDTH + 20;
    if (!shape.members)
      return [{ shape, parent, width: labelWidth, height: lines.length * LINE_HEIGHT + 12, x: 0, y: 0 }];
    const { boxes, width, height } = this.arrange(shape.members, shape.id);
    for (const box of boxes) box.y += FRAME_LABEL / 2;
    const size = {
      width: Math.max(labelWidth, width + 2 * FRAME_PADDING),
      height: height + 2 * FRAME_PADDING + FRAME_LABEL,
    };
    return [{ shape, parent, ...size, x: 0, y: 0 }, ...boxes];
  }

  /** Each rank starts a column, unless that would make the whole much wider than the view. */
  #columns(blocks: readonly Block[]): Block[][] {
    const ranks = [...groupBy(blocks, ([box]) => box.shape.rank).values()];
    if (this.scene.hasColumns) return ranks;
    const area = blocks.reduce((sum, [box]) => sum + (box.width + GAP.across) * (box.height + GAP.down), 0);
    const limit = Math.max(1.3 * Math.sqrt(area / this.aspect), ...blocks.map(([box]) => box.height + GAP.down));
    const keepsRanks = ranks.length <= 4 && blocks.length <= 12;
    const columns: Block[][] = [];
    let height = Infinity;
    for (const rank of ranks) {
      // Where calls come in stands apart, and so do the few that they go to first.
      if (keepsRanks || rank === ranks[1] || (rank === ranks[2] && ranks[1].length <= 3)) height = Infinity;
      for (const block of rank) {
        const needed = block[0].height + GAP.down;
        if (height + needed > (keepsRanks ? Math.max(limit, 320) : limit)) {
          columns.push([]);
          height = 0;
        }
        columns.at(-1)!.push(block);
        height += needed;
      }
    }
    return columns;
  }

  /** Ordering by the mean height of the callers placed so far avoids many crossings. */
  #nearCallers(column: readonly Block[]): Block[] {
    const pull = ([{ shape }]: Block): number => {
      const heights = (this.#callers.get(shape.id) ?? []).flatMap((caller) => this.#heights.get(caller) ?? []);
      return shape.kind === 'more'
        ? Number.MAX_VALUE
        : heights.reduce((sum, each) => sum + each, 0) / (heights.length || 1);
    };
    return column
      .map((block) => ({ block, pull: pull(block) }))
      .sort((a, b) => a.pull - b.pull)
      .map(({ block }) => block);
  }
}

/** `aspect` is the view's width over its height. A frame comes before what it holds. */
export const layOut = (scene: Scene, aspect: number): Box[] => new Layout(scene, aspect).arrange(scene.shapes).boxes;
