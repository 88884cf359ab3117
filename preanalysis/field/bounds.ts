import { lazyContour, type Bounds, type Contour } from '../contour.ts';
import { functionOrigin } from '../origins.ts';
import type { Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import { sourceOf } from './values.ts';

/** Reads the contour off a solved analysis. */
export function contourOf(analysis: Analysis): Contour {
  const { keys, variables } = analysis;
  const nodesOf = (cells: readonly { node: Node }[]): Node[] => cells.map(({ node }) => node);
  return lazyContour(
    { source: 'field', sound: false, bounds: 'functions' },
    {
      callees: () => calleesOf(analysis),
      properties: () =>
        boundsOf(
          analysis,
          [...keys.names()].map((key) => [key.text!, nodesOf(key.cells)]),
        ),
      anyProperty: () => originsOf(analysis, nodesOf(keys.anonymous.cells)),
      variables: () =>
        boundsOf(
          analysis,
          variables.map(([variable, node]) => [variable.key, [node]]),
        ),
    },
  );
}

function originsOf({ values }: Analysis, nodes: readonly Node[]): ReadonlySet<string> {
  const origins = new Set<string>();
  const pending = new Set(nodes);
  for (const { items } of pending) {
    for (const token of items) {
      const entity = values.entity(token);
      const fn = sourceOf(entity);
      if (fn) origins.add(functionOrigin(fn));
      else if (entity?.members && values.isCallable(token)) pending.add(entity.members);
    }
  }
  return origins;
}

/** A place may come several times. One that allows nothing is left out. */
function boundsOf(analysis: Analysis, places: Iterable<readonly [string, Node[]]>): Bounds {
  const nodes = new Map<string, Node[]>();
  for (const [place, more] of places) {
    const known = nodes.get(place);
    if (known) known.push(...more);
    else nodes.set(place, more);
  }
  const entries = [...nodes].map(([place, list]) => [place, originsOf(analysis, list)] as const);
  return new Map(entries.filter(([, origins]) => origins.size > 0));
}

function calleesOf({ observations }: Analysis): Bounds {
  const keys = new Map<object, Set<string>>();
  const callees = new Map<string, ReadonlySet<string>>();
  for (const [site, edges] of observations.edges) {
    let functions = keys.get(edges);
    if (!functions) keys.set(edges, (functions = new Set(Array.from(edges.keys(), (fn) => fn.key))));
    // Sites of different owners can have one range, and so one key.
    const others = callees.get(site.key);
    callees.set(site.key, others ? new Set([...others, ...functions]) : functions);
  }
  return callees;
}
