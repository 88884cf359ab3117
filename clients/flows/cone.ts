import type { Annotation, DependenceGraph } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';

/** A node with its edges written out. */
export class Vertex {
  /** Side by side with `annotations`. */
  from: Vertex[] = [];
  annotations: Annotation[] = [];
  readonly dependents: Vertex[] = [];
  isBelowSource = false;
  /** The last search that came here while it heeded sanitizers, and the last that did not. */
  heedingVisit = 0;
  heedlessVisit = 0;

  constructor(readonly node: Node) {}
}

/** The part of the graph that lies between a source and a sink. It is searched once for each sink and flow type. */
export function coneOf(
  graph: DependenceGraph,
  sinks: readonly Node[],
  sources: Iterable<Node>,
  hasControl: boolean,
): ReadonlyMap<Node, Vertex> {
  const vertices = new Map(sinks.map((node) => [node, new Vertex(node)]));
  for (const [node, vertex] of vertices) {
    const add = (source: Node, annotation: Annotation): void => {
      let from = vertices.get(source);
      if (!from) vertices.set(source, (from = new Vertex(source)));
      vertex.from.push(from);
      vertex.annotations.push(annotation);
      from.dependents.push(vertex);
    };
    if (!graph.isSettled(node)) graph.forEachDataEdge(node, add);
    if (hasControl) graph.forEachControlEdge(node, add);
  }
  const below = [...sources].flatMap((node) => vertices.get(node) ?? []);
  for (const vertex of below) vertex.isBelowSource = true;
  for (const { dependents } of below) {
    for (const dependent of dependents) {
      if (!dependent.isBelowSource) below.push(dependent);
      dependent.isBelowSource = true;
    }
  }
  for (const vertex of below) {
    vertex.annotations = vertex.annotations.filter((_, index) => vertex.from[index].isBelowSource);
    vertex.from = vertex.from.filter(({ isBelowSource }) => isBelowSource);
  }
  return new Map(below.map((vertex) => [vertex.node, vertex]));
}
