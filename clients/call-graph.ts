import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Program } from '../frontend/program.ts';
import type { CallSite, Edge, Location, Result, ResultFunction } from './result-schema.ts';

export type CallGraph = Pick<Result, 'functions' | 'callSites' | 'edges'>;

/** The kinds of edge that a call written in the source answers for. */
const CALL_KINDS: ReadonlySet<EdgeKind> = new Set(['call', 'construct', 'callback']);

/** How far before a function to look for the target of an assignment. */
const TARGET_LENGTH = 100;

export function locationOf(site: Site | undefined): Location | null {
  if (site?.file.kind !== 'user') return null;
  const { line, column } = site.file.position(site.start);
  const end = site.file.position(site.end);
  return { file: site.file.name, line, column, endLine: end.line, endColumn: end.column };
}

/** The order of results, which does not depend on the order in which an analysis found things. */
export function bySite(a: Site, b: Site): number {
  if (a.file.name !== b.file.name) return a.file.name < b.file.name ? -1 : 1;
  return a.start - b.start || b.end - a.end;
}

/** The language leaves `a.b = function () {}` nameless, but its reader calls it `a.b`. */
function nameOf({ name, isTopLevel, site }: IRFunction): string {
  if (isTopLevel) return '(top level)';
  if (name !== '') return name;
  const before = site.file.text.slice(Math.max(0, site.start - TARGET_LENGTH), site.start).trimEnd();
  const target = before.endsWith('=') && /[\p{ID_Start}_$][\p{ID_Continue}$.]*(?=\s*=$)/u.exec(before);
  return target ? target[0] : '(anonymous)';
}

/** Those of the user's files, and those of evaluated text that take part in the graph. */
function sourceFunctions(program: Program, { functions, edges }: Observations): IRFunction[] {
  const all = new Set([...program.files.flatMap((file) => file.functions), ...program.entries, ...functions]);
  for (const [site, callees] of edges) {
    if (site.owner) all.add(site.owner);
    for (const callee of callees.keys()) all.add(callee);
  }
  return [...all].sort((a, b) => bySite(a.site, b.site) || Number(b.isTopLevel) - Number(a.isTopLevel));
}

export function callGraphOf(program: Program, observations: Observations): CallGraph {
  const entries = new Set(program.entries);
  const ids = new Map(sourceFunctions(program, observations).map((fn, id) => [fn, id]));
  const functions = [...ids].map(([fn, id]): ResultFunction => ({
    id,
    name: nameOf(fn),
    location: locationOf(fn.site),
    topLevel: fn.isTopLevel,
    entry: entries.has(fn),
    reachable: observations.functions.has(fn),
  }));

  const callSites: CallSite[] = [];
  const edges: Edge[] = [];
  for (const site of [...new Set([...observations.callSites, ...observations.edges.keys()])].sort(bySite)) {
    const location = locationOf(site);
    const from = (site.owner && ids.get(site.owner)) ?? null;
    let callSite: CallSite | undefined;
    const targets = [...(observations.edges.get(site) ?? [])];
    if (location && observations.callSites.has(site)) {
      // `require` is a built-in too, whose work is the import edge.
      const builtin = observations.builtinCallSites.has(site) || targets.some(([, kind]) => kind === 'import');
      callSite = { id: callSites.length, location, function: from, callees: [], builtin };
      callSites.push(callSite);
    }
    const numbered = targets.map(([callee, kind]) => ({ to: ids.get(callee) as number, kind }));
    for (const { to, kind } of numbered.sort((a, b) => a.to - b.to)) {
      const caller = CALL_KINDS.has(kind) ? callSite : undefined;
      caller?.callees.push(to);
      edges.push({ from, to, kind, callSite: caller?.id ?? null, location });
    }
  }
  return { functions, callSites, edges };
}
