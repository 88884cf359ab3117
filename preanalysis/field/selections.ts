import type { Node } from '../solver/solver.ts';
import { Family, familyOf, type Token } from '../solver/tokens.ts';
import { SELECTION_DEPTH } from '../../configs/thresholds.ts';
import type { Analysis } from './analysis.ts';
import type { Key } from './keys.ts';
import type { Entity } from './values.ts';

/** Any of the values that a view shows of an object, or of the objects of another selection. */
export interface Selection {
  readonly from: Entity;
  readonly view: Key;
  readonly depth: number;
}

export const isSelection = (token: Token): boolean => familyOf(token) === Family.selections;

/**
 * What a read under an unknown key gives travels as one token, which is opened only where it is called or a name is read
 * from it. So code that merely copies, compares or prints its argument never holds the values. Stored under an unknown key
 * again, a selection keeps its names, however the copy is written.
 */
export class Selections {
  readonly #made = new Map<Key, Map<Entity, Token>>();
  readonly #opened = new Map<Token, Node>();

  constructor(private readonly analysis: Analysis) {}

  /** Undefined if that would be too deep. */
  of(from: Entity, view: Key): Token | undefined {
    const { values } = this.analysis;
    const depth = (from.selection?.depth ?? (isSelection(from.token) ? SELECTION_DEPTH - 1 : 0)) + 1;
    if (depth > SELECTION_DEPTH) return undefined;
    let made = this.#made.get(view);
    if (!made) this.#made.set(view, (made = new Map<Entity, Token>()));
    let token = made.get(from);
    if (token !== undefined) return token;
    token = values.create(
      { className: 'Selection', region: from.region, selection: { from, view, depth } },
      Family.selections,
    ).token;
    made.set(from, token);
    return token;
  }

  /** Visits the tokens of the node, and in place of a selection those that it stands for. */
  forEach(node: Node, visit: (token: Token) => void): void {
    const { solver } = this.analysis;
    let opened: Node | undefined;
    solver.forEach(node, (token) => {
      if (!isSelection(token)) return visit(token);
      if (!opened) {
        opened = solver.node(node.region ?? this.analysis.values.entity(token)!.region);
        solver.forEach(opened, (inner) => {
          if (!node.has(inner)) visit(inner);
        });
      }
      solver.include(this.#open(token), opened);
    });
  }

  opened(node: Node, region: Entity['region']): Node {
    const { solver } = this.analysis;
    if (node.isFixed && !node.items.some(isSelection)) return node;
    return solver.lazy(region, (result) => this.#addOpened(node, result));
  }

  /** Visits the objects whose properties the selection has taken by name. Tells whether it is of that kind. */
  forEachSource(token: Token, visit: (source: Entity) => void): boolean {
    const { solver, values, keys } = this.analysis;
    const { selection, members } = values.entity(token)!;
    if (members)
      solver.forEach(members, (member) => void (values.entity(member)!.members || this.forEachSource(member, visit)));
    else if (selection!.depth === 1 && selection!.view === keys.everything) visit(selection!.from);
    else return false;
    return !members;
  }

  #addOpened(node: Node, result: Node): void {
    const { solver } = this.analysis;
    solver.forEach(node, (token) =>
      isSelection(token) ? solver.include(this.#open(token), result) : solver.add(result, token),
    );
  }

  #open(token: Token): Node {
    const { solver, values, heap } = this.analysis;
    let node = this.#opened.get(token);
    if (node) return node;
    const { selection, members, region } = values.entity(token)!;
    node = solver.lazy(region, (result) => {
      if (!selection) return this.#addOpened(members!, result);
      this.forEach(values.nodeOf(selection.from), (owner) => {
        const object = values.object(owner);
        if (object) this.#addOpened(heap.read(object, selection.view).node, result);
      });
    });
    this.#opened.set(token, node);
    return node;
  }
}
