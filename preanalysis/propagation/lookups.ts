import { EXOTIC_PREFIXES } from '../../models/intrinsics.ts';
import type { Key } from '../constraints/keys.ts';
import { POOL, UNDEFINED, type Values } from '../constraints/values.ts';
import type { Node, Solver, Token } from '../solver/solver.ts';
import type { AccessorKind, Heap, Property } from './heap.ts';

export type Part = 'value' | AccessorKind;

export const exoticPrefix = (className: string | undefined): string | undefined =>
  className !== undefined && Object.hasOwn(EXOTIC_PREFIXES, className) ? EXOTIC_PREFIXES[className] : undefined;

/** What an object has or inherits. Each question has one node, which all the sites that ask it share. */
export class Lookups {
  readonly #inherited: Record<Part, Map<Token, Map<Key, Node>>> = { value: new Map(), get: new Map(), set: new Map() };
  readonly #exotics = new Map<Token, Node>();

  constructor(
    private readonly solver: Solver,
    private readonly values: Values,
    private readonly heap: Heap,
  ) {}

  part(property: Property, part: Part): Node {
    return part === 'value' ? property.value : this.heap.accessor(property, part);
  }

  /** t.k ⊆ lookup(t, k); and if t may lack k, then lookup(p, k) ⊆ lookup(t, k) for each prototype p of t. */
  lookup(token: Token, key: Key, part: Part): Node {
    let byKey = this.#inherited[part].get(token);
    if (!byKey) this.#inherited[part].set(token, (byKey = new Map<Key, Node>()));
    const known = byKey.get(key);
    if (known) return known;

    const { solver, values, heap } = this;
    const found = solver.node();
    byKey.set(key, found);
    const object = heap.object(token);
    heap.forEachMatch(object, key, (property) => solver.include(this.part(property, part), found));
    heap.whenAbsent(object, key, () =>
      solver.forEach(object.prototypes, (prototype) => {
        if (values.isObject(prototype)) solver.include(this.lookup(prototype, key, part), found);
        else if (part === 'value') solver.add(found, UNDEFINED);
      }),
    );
    return found;
  }

  /** The proxies and typed arrays among an object and its prototypes. */
  exotics(token: Token): Node {
    const known = this.#exotics.get(token);
    if (known) return known;

    const { solver, values, heap } = this;
    const found = solver.node('unbounded');
    this.#exotics.set(token, found);
    if (exoticPrefix(values.entity(token)?.className)) solver.add(found, token);
    if (token === POOL) return found;
    solver.forEach(heap.object(token).prototypes, (prototype) => {
      if (values.isObject(prototype)) solver.include(this.exotics(prototype), found);
    });
    return found;
  }
}
