import type { Annotation, DependenceGraph } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';
import { annotationsOf, type FlowType } from './flow-types.ts';
import type { Marks } from './marks.ts';
import { isAmong, type RuleBook } from './rule-book.ts';
import type { SanitizerRule } from './rule-types.ts';

/** A path from a node to a sink. */
export interface Trail {
  readonly node: Node;
  /** The edge to the next node, and the rest of the path. Undefined at the sink. */
  readonly next?: { readonly annotation: Annotation; readonly trail: Trail };
  /** Whether a sanitizer here would still count at the sink: no decoder and no control edge comes after it. */
  readonly heedsSanitizers: boolean;
}

/** A value that cannot hold text of another's choice: no string, or one that a test has just found to equal a constant. */
function isNotText({ text, mayBeObject, hasValue, step }: Node): boolean {
  return hasValue && (step?.op === 'assume' || (!text && !mayBeObject));
}

/** Walks the graph backwards from sinks. */
export class Search {
  constructor(
    private readonly graph: DependenceGraph,
    private readonly marks: Marks,
    private readonly book: RuleBook,
  ) {}

  /** A shortest path from each source node that reaches one of the sinks by the edges of the flow type. */
  trailsTo(sinks: readonly Node[], kind: string, type: FlowType): Trail[] {
    const { graph, marks } = this;
    const allowed = annotationsOf(type);
    const applies = (rule: SanitizerRule): boolean => rule.for === undefined || isAmong(rule.for, kind);
    const needsText = this.book.all('sanitizers').some((rule) => rule.values && applies(rule));
    const isClean = (node: Node): boolean =>
      (needsText && isNotText(node)) || !!marks.sanitizers.get(node)?.some(applies);
    const queue: Trail[] = sinks.map((node) => ({ node, heedsSanitizers: true }));
    const [heeding, heedless] = [new Set(sinks), new Set<Node>()];
    for (const trail of queue) {
      const { node } = trail;
      const follower = (heedsSanitizers: boolean) => (from: Node, annotation: Annotation) => {
        if (!allowed.has(annotation) || heedless.has(from)) return;
        if (heedsSanitizers && (heeding.has(from) || isClean(from))) return;
        (heedsSanitizers ? heeding : heedless).add(from);
        queue.push({ node: from, next: { annotation, trail }, heedsSanitizers });
      };
      if (!graph.isSettled(node))
        graph.forEachDataEdge(node, follower(trail.heedsSanitizers && !marks.decoders.has(node)));
      if (type > 2) graph.forEachControlEdge(node, follower(false));
    }
    return queue.filter(({ node }) => marks.sources.has(node));
  }
}
