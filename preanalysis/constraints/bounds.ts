import type { Bounds } from '../contour.ts';
import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';

/** Reads the bounds of a contour off a solved analysis. */
export class BoundsReader {
  constructor(private readonly analysis: Analysis) {}

  origins(nodes: readonly Node[]): ReadonlySet<string> {
    const { solver, values } = this.analysis;
    const origins = new Set<string>();
    for (const node of nodes) {
      for (const token of solver.tokens(node)) {
        const origin = values.entity(token)?.origin;
        if (origin !== undefined) origins.add(origin);
      }
    }
    return origins;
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
