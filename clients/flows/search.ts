import type { Annotation } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';
import type { Vertex } from './cone.ts';
import { annotationsOf, type FlowType } from './flow-types.ts';
import type { Marks } from './marks.ts';
import { isAmong, type RuleBook } from './rule-book.ts';
import type { SanitizerRule } from './rule-types.ts';

/** A path from a vertex to a sink. */
export interface Trail {
  readonly vertex: Vertex;
  /** The edge to the next vertex, and the rest of the path. Null at the sink. */
  readonly annotation: Annotation | null;
  readonly rest: Trail | null;
  /** Whether a sanitizer here would still count at the sink: no decoder and no control edge comes after it. */
  readonly heedsSanitizers: boolean;
}

/** A value that cannot hold text of another's choice: no string, or one that a test has just found to equal a constant. */
function isNotText({ text, mayBeObject, hasValue, step }: Node): boolean {
  return hasValue && (step?.op === 'assume' || (!text && !mayBeObject));
}

/** Walks the graph backwards from sinks. */
export class Search {
  #visit = 0;

  constructor(
    private readonly cone: ReadonlyMap<Node, Vertex>,
    private readonly marks: Marks,
    private readonly book: RuleBook,
  ) {}

  /** A shortest path from each source node that reaches one of the sinks by the edges of the flow type. */
  trailsTo(sinks: readonly Node[], kind: string, type: FlowType): Trail[] {
    const { sources, decoders } = this.marks;
    const [visit, allowed, isClean] = [++this.#visit, annotationsOf(type), this.#cleanlinessFor(kind)];
    const queue = sinks
      .flatMap((node) => this.cone.get(node) ?? [])
      .map((vertex): Trail => ({ vertex, annotation: null, rest: null, heedsSanitizers: true }));
    for (const rest of queue) {
      const { from, annotations, node } = rest.vertex;
      const keepsHeeding = rest.heedsSanitizers && !decoders.has(node);
      for (let i = 0; i < from.length; i++) {
        const vertex = from[i];
        const annotation = annotations[i];
        if (vertex.heedlessVisit === visit || !allowed.has(annotation)) continue;
        const heedsSanitizers = keepsHeeding && (annotation === 'strong' || annotation === 'weak');
        if (heedsSanitizers && (vertex.heedingVisit === visit || isClean(vertex.node))) continue;
        if (heedsSanitizers) vertex.heedingVisit = visit;
        else vertex.heedlessVisit = visit;
        queue.push({ vertex, annotation, rest, heedsSanitizers });
      }
    }
    return queue.filter(({ vertex }) => sources.has(vertex.node));
  }

  #cleanlinessFor(kind: string): (node: Node) => boolean {
    const applies = (rule: SanitizerRule): boolean => rule.for === undefined || isAmong(rule.for, kind);
    const needsText = this.book.all('sanitizers').some((rule) => rule.values && applies(rule));
    return (node) => (needsText && isNotText(node)) || !!this.marks.sanitizers.get(node)?.some(applies);
  }
}
