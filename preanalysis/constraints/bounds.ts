import type { Bounds } from '../contour.ts';
import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import { POOL } from './values.ts';

/** Reads the bounds of a contour off a solved analysis. */
export class BoundsReader {
  readonly #pooled: ReadonlySet<string>;

  constructor(
    private readonly analysis: Analysis,
    /** The objects for which POOL stands. */
    pool: Node,
  ) {
    this.#pooled = new Set();
    this.#pooled = this.origins([pool]);
  }

  /** The flooded places all get one and the same set. */
  origins(nodes: readonly Node[]): ReadonlySet<string> {
    const { solver, values, budget } = this.analysis;
    const origins = new Set<string>();
    let flooded = false;
    for (const node of nodes) {
      budget.step();
      for (const token of solver.tokens(node)) {
        const origin = values.entity(token)?.origin;
        if (origin !== undefined) origins.add(origin);
        flooded ||= token === POOL;
      }
    }
    if (!flooded) return origins;
    return [...origins].every((origin) => this.#pooled.has(origin))
      ? this.#pooled
      : new Set([...this.#pooled, ...origins]);
  }

  /** A place may come several times. One that allows nothing is left out. */
  bounds(places: Iterable<readonly [string, Node]>): Bounds {
    const nodes = new Map<string, Node[]>();
    for (const [place, node] of places) {
      const known = nodes.get(place);
      if (known) known.push(node);
      else nodes.set(place, [node]);
    }
    const entries = [...nodes].map(([place, list]) => [place, this.origins(list)] as const);
    return new Map(entries.filter(([, origins]) => origins.size > 0));
  }

  variables(): Bounds {
    return this.bounds(this.analysis.variables.map(([variable, node]) => [variable.key, node]));
  }

  callees(): Bounds {
    const keys = new Map<object, Set<string>>();
    const callees = new Map<string, ReadonlySet<string>>();
    for (const [site, edges] of this.analysis.observations.edges) {
      let functions = keys.get(edges);
      if (!functions) keys.set(edges, (functions = new Set(Array.from(edges.keys(), (fn) => fn.key))));
      // Sites of different owners can have one range, and so one key.
      const others = callees.get(site.key);
      callees.set(site.key, others ? new Set([...others, ...functions]) : functions);
    }
    return callees;
  }
}
