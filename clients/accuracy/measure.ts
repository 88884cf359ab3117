import { rounded } from '../metrics.ts';
import type { Metrics, Result } from '../result-schema.ts';
import { Explanations } from './explanations.ts';
import { Texts, spanKey, type Reference, type ReferenceEdge, type Span } from './reference.ts';
import { Solution } from './solution.ts';

/** What all the references have between them, each thing once, under the ranges that the result has for it. */
class Truth {
  readonly sites = new Map<string, { site: Span; callees: Map<string, Span> }>();
  readonly functions = new Map<string, Span>();

  constructor(
    private readonly solution: Solution,
    private readonly texts: Texts,
  ) {}

  add({ sites, edges, functions, isForeignFormat, isWider }: Reference): void {
    const counts = ({ path }: Span): boolean => !isWider || this.solution.hasFile(path);
    const ourSite = (site: Span): Span => (isForeignFormat && this.solution.siteMatcher.match(site)) || site;
    const ourFunction = (fn: Span): Span | null => (isForeignFormat ? this.#matchFunction(fn) : fn);
    for (const site of sites.filter(counts).map(ourSite)) {
      if (!this.sites.has(spanKey(site))) this.sites.set(spanKey(site), { site, callees: new Map() });
    }
    for (const { site, callee } of edges) {
      const fn = counts(site) && counts(callee) && ourFunction(callee);
      if (fn) this.sites.get(spanKey(ourSite(site)))!.callees.set(spanKey(fn), fn);
    }
    for (const fn of functions.filter(counts).map(ourFunction)) if (fn) this.functions.set(spanKey(fn), fn);
  }

  edges(): ReferenceEdge[] {
    return [...this.sites.values()].flatMap(({ site, callees }) =>
      [...callees.values()].map((callee) => ({ site, callee })),
    );
  }

  /** Null for what is no function to us: a file's top level, or a constructor that is not written. */
  #matchFunction(span: Span): Span | null {
    const { functionMatcher } = this.solution;
    const text = this.texts.textOf(span.path);
    if (this.solution.functionAt(span)) return span;
    if (span.start === 0 && span.end >= text.trimEnd().length) return null;
    const constructor = this.solution.hasFile(span.path) ? functionMatcher.constructorOf(span) : undefined;
    return constructor === undefined ? (functionMatcher.match(span) ?? span) : constructor;
  }
}

const bySpan = (a: Span, b: Span): number =>
  a.path === b.path ? a.start - b.start || b.end - a.end : a.path < b.path ? -1 : 1;

/** A share of nothing is left out. */
const share = (name: keyof Metrics, part: number, whole: number): Partial<Metrics> =>
  whole > 0 ? { [name]: rounded(part / whole, 4) } : {};

/** For each site that ran and has a static callee, the share of those that were recorded. */
function precisionsOf(truth: Truth, solution: Solution): number[] {
  return [...truth.sites.values()].flatMap(({ site, callees }) => {
    const found = solution.calleesAt(site);
    const recorded = new Set([...callees.values()].map((callee) => solution.functionAt(callee)));
    return found.length > 0 ? [found.filter((fn) => recorded.has(fn)).length / found.length] : [];
  });
}

export function withAccuracy(result: Result, references: readonly Reference[]): Result {
  const texts = new Texts();
  const solution = new Solution(result, texts);
  const truth = new Truth(solution, texts);
  for (const reference of references) truth.add(reference);

  const edges = truth.edges();
  const functions = [...truth.functions.values()].sort(bySpan);
  const missedEdges = edges.filter(({ site, callee }) => !solution.hasEdge(site, callee));
  const missedFunctions = functions.filter((fn) => !solution.functionAt(fn)?.reachable);
  const precisions = precisionsOf(truth, solution);
  const explanations = new Explanations(solution, [...edges, ...references.flatMap(({ causes }) => causes)], functions);
  const nameOf = (fn: Span): string => solution.functionAt(fn)?.name ?? '(not analyzed)';
  return {
    ...result,
    metrics: {
      ...result.metrics,
      ...share('edgeRecall', edges.length - missedEdges.length, edges.length),
      ...share(
        'sitePrecision',
        precisions.reduce((sum, each) => sum + each, 0),
        precisions.length,
      ),
      ...share('functionRecall', functions.length - missedFunctions.length, functions.length),
    },
    against: {
      files: references.map(({ source }) => source),
      edges: edges.length,
      sites: precisions.length,
      functions: functions.length,
      missedEdges: missedEdges
        .sort((a, b) => bySpan(a.site, b.site) || bySpan(a.callee, b.callee))
        .map((edge) => ({
          site: solution.locationOf(edge.site),
          callee: solution.locationOf(edge.callee),
          name: nameOf(edge.callee),
          cut: explanations.cutFor(edge),
        })),
      missedFunctions: missedFunctions.map((fn) => ({ location: solution.locationOf(fn), name: nameOf(fn) })),
    },
  };
}
