import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Cell } from './heap.ts';
import type { Key } from './keys.ts';

/** The functions that any object has under a name, for a call whose receiver has been lost. */
export class Names {
  readonly #nodes = new Map<Key, Node>();

  constructor(private readonly analysis: Analysis) {}

  anywhere(name: Key): Node {
    let node = this.#nodes.get(name);
    if (node) return node;
    this.#nodes.set(name, (node = this.analysis.solver.node(undefined)));
    for (const cell of name.cells) if (cell.isWritten) this.#gather(cell, node);
    return node;
  }

  noteWritten(cell: Cell): void {
    const node = this.#nodes.get(cell.key);
    if (node) this.#gather(cell, node);
  }

  #gather(cell: Cell, node: Node): void {
    const { solver, values } = this.analysis;
    if (!cell.isCertain || cell.owner.className === 'Strays') return;
    solver.forEach(cell.node, (token) => {
      const entity = values.entity(token);
      if (entity?.code && !entity.template) solver.add(node, token);
    });
  }
}
