import type { Annotation, DependenceGraph } from '../../baseline/monitors/dependences/graph.ts';
import type { Node } from '../../baseline/monitors/dependences/nodes.ts';
import type { Site, SourceFile } from '../../frontend/ir/sites.ts';
import { isOfFunction, lineOf, shownSiteOf } from '../dependences.ts';
import { weakerOf } from '../flows/flow-types.ts';
import type { Dependence, SliceFacts } from './report.ts';

interface Line {
  readonly file: SourceFile;
  readonly line: number;
  readonly nodes: Node[];
}

export const lastLineOf = ({ file, end }: Site): number => file.position(end).line;

/** The lines after the first that the site covers, less the bodies of the functions in it. */
function continuationOf(site: Site): number[] {
  const [first, last] = [lineOf(site), lastLineOf(site)];
  if (first === last) return [];
  const inner = site.file.functions.filter(
    (fn) => !fn.isTopLevel && fn.site.start >= site.start && fn.site.end <= site.end,
  );
  const lines = new Set(Array.from({ length: last - first }, (_, index) => first + 1 + index));
  for (const fn of inner) for (let line = lineOf(fn.site) + 1; line < lastLineOf(fn.site); line++) lines.delete(line);
  return [...lines];
}

/** A function, and a branch that has only its statement for a site, stand for their first line. */
export const spansItsSite = (node: Node): boolean =>
  (!!node.step || !!node.activation?.isModel) &&
  node.role !== 'test' &&
  lineOf(node.site!) < lastLineOf(node.site!) &&
  !isOfFunction(node);

function continuedOn({ nodes }: Line): number[] {
  const spans = nodes.filter(spansItsSite);
  const sites = new Set(spans.flatMap(({ site }) => (site?.file.kind === 'user' ? site : [])));
  return [...new Set([...sites].flatMap(continuationOf))].sort((a, b) => a - b);
}

function linesOf(nodes: Iterable<Node>): Line[] {
  const lines = new Map<string, Line>();
  for (const node of nodes) {
    const site = shownSiteOf(node);
    if (!site) continue;
    const key = `${lineOf(site)} ${site.file.name}`;
    if (!lines.has(key)) lines.set(key, { file: site.file, line: lineOf(site), nodes: [] });
    lines.get(key)!.nodes.push(node);
  }
  return [...lines.values()].sort((a, b) =>
    a.file.name === b.file.name ? a.line - b.line : a.file.name < b.file.name ? -1 : 1,
  );
}

const isNotedRead = ({ step }: Node): boolean => step?.op === 'move' && step.note?.kind === 'read';

/** A variable that is read only to be a base, a key or a callee counts as an address, wherever it is kept. */
function startsOf(nodes: readonly Node[], graph: DependenceGraph): Map<Node, Annotation | null> {
  const steps = nodes.every(isNotedRead) ? nodes : nodes.filter((node) => !isNotedRead(node));
  const [used, addresses] = [new Set<Node>(), new Map<Node, Annotation>()];
  for (const node of steps) {
    graph.forEachEdge(node, (from, annotation) => {
      if (!annotation.startsWith('address')) used.add(from);
      else if (from.step?.op === 'load' || from.step?.op === 'loadGlobal') addresses.set(from, annotation);
    });
  }
  return new Map(steps.map((node) => [node, (!used.has(node) && addresses.get(node)) || null]));
}

/** Leads through the nodes that have no place of their own. */
function edgesInto(
  to: number,
  { nodes }: Line,
  graph: DependenceGraph,
  indexOf: (node: Node) => number | undefined,
): Dependence[] {
  const edges = new Map<string, Dependence>();
  const pending = startsOf(nodes, graph);
  for (const [node, before] of pending) {
    graph.forEachEdge(node, (source, own) => {
      const isCarried = own === 'strong' || own === 'weak' || !shownSiteOf(node);
      const [from, annotation] = [indexOf(source), isCarried ? weakerOf(before, own)! : own];
      if (from !== undefined && from !== to) edges.set(`${from} ${annotation}`, { from, to, annotation });
      else if (!pending.has(source) && !shownSiteOf(source)) pending.set(source, annotation);
    });
  }
  return [...edges.values()].sort((a, b) => a.from - b.from || (a.annotation < b.annotation ? -1 : 1));
}

/** The part of the graph that the nodes make up, with one vertex for each line. */
export function byLine(
  graph: DependenceGraph,
  nodes: Iterable<Node>,
  backward: ReadonlySet<Node>,
  forward: ReadonlySet<Node>,
): Omit<SliceFacts, 'at'> {
  const lines = linesOf(nodes);
  const indices = new Map(lines.flatMap((line, index) => line.nodes.map((node) => [node, index] as const)));
  return {
    lines: lines.map((each) => ({
      file: each.file.name,
      line: each.line,
      continuedOn: continuedOn(each),
      backward: each.nodes.some((node) => backward.has(node)),
      forward: each.nodes.some((node) => forward.has(node)),
    })),
    edges: lines.flatMap((line, index) => edgesInto(index, line, graph, (node) => indices.get(node))),
    files: [...new Set(lines.map(({ file }) => file))].map(({ name, text }) => ({ name, text })),
  };
}
