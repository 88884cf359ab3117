import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Cell } from './heap.ts';
import type { Entity } from './values.ts';

/** What a key that is not known may select in an object: the union of some of its cells. */
export class Views {
  readonly #gotten = new Map<Cell, Node>();

  constructor(private readonly analysis: Analysis) {}

  fill(view: Cell): void {
    const { solver, heap, keys } = this.analysis;
    const { written, pooling } = heap.of(view.owner);
    solver.include(heap.read(view.owner, view.key === keys.everything ? keys.elements : keys.unnamed).node, view.node);
    for (const cells of pooling?.cells.values() ?? [written]) for (const cell of cells) this.#show(cell, view);
  }

  /** The object, or a member of the pool, has a new cell. */
  addCell(object: Entity, cell: Cell): void {
    const { heap, keys } = this.analysis;
    const view = heap.of(object).cells.get(cell.key.kind === 'index' ? keys.elements : keys.everything);
    if (view?.isRead) this.#show(cell, view);
  }

  #show(cell: Cell, view: Cell): void {
    const { solver, keys } = this.analysis;
    const { kind, text, of } = cell.key;
    if (view.key === keys.elements) {
      if (kind === 'index') solver.include(cell.node, view.node);
    } else if (cell.owner.template && cell.owner !== view.owner) return;
    else if (kind === 'name' && text !== 'constructor' && text !== 'prototype') solver.include(cell.node, view.node);
    else if (kind === 'getter' && of!.kind === 'name') solver.include(this.#runGetters(cell), view.node);
  }

  #runGetters(cell: Cell): Node {
    const { calls, values, ledger } = this.analysis;
    const { owner, node } = cell;
    let gotten = this.#gotten.get(cell);
    const place = { frame: undefined, region: owner.region, attribution: ledger.shared('accessor') };
    if (!gotten) this.#gotten.set(cell, (gotten = calls.call(node, values.nodeOf(owner), [], place)));
    return gotten;
  }
}
