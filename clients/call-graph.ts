import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Program } from '../frontend/program.ts';
import type { CallSite, Edge, Location, Result, ResultFunction } from './result-schema.ts';

/** Where a site's edges lead. */
interface Targets {
  readonly all: readonly Pick<Edge, 'to' | 'kind'>[];
  /** Those that a call written in the source answers for. */
  readonly callees: number[];
  readonly hasImport: boolean;
}

/** The edges of one site. In a flood thousands of sites share their targets, which then cross threads only once. */
export interface Fan extends Omit<Edge, 'to' | 'kind'> {
  readonly targets: Targets['all'];
}

export interface CallGraph extends Pick<Result, 'functions' | 'callSites'> {
  fans: Fan[];
}

type Callees = ReadonlyMap<IRFunction, EdgeKind>;

const NO_CALLEES: Callees = new Map();

/** The kinds of edge that a call written in the source answers for. */
const CALL_KINDS: ReadonlySet<EdgeKind> = new Set(['call', 'construct', 'callback']);

/** How a result speaks of places and functions. */
export interface Wording {
  readonly locate: (site: Site | undefined) => Location | null;
  readonly name: (fn: IRFunction) => string;
}

function rangeOf(site: Site | undefined): Location | null {
  if (site?.file.kind !== 'user') return null;
  const { line, column } = site.file.position(site.start);
  const end = site.file.position(site.end);
  return { file: site.file.name, line, column, endLine: end.line, endColumn: end.column };
}

export function locationOf(site: Site | undefined): Location | null {
  const range = rangeOf(site);
  // The top level of a bundle belongs to none of its sources.
  if (!range || (site!.start === 0 && site!.end === site!.file.text.length)) return range;
  const original = site!.file.sourceMap?.original(range, { line: range.endLine, column: range.endColumn });
  return original ? { ...range, original } : range;
}

/** Evaluated text has no place of its own, so what is found in it stands at the function that evaluates it. */
export const placed = (site: Site | undefined): Site | undefined =>
  !site || site.file.kind === 'user' ? site : placed(site.owner?.site === site ? undefined : site.owner?.site);

/** The order of results, which does not depend on the order in which an analysis found things. */
export function bySite(a: Site, b: Site): number {
  if (a.file.name !== b.file.name) return a.file.name < b.file.name ? -1 : 1;
  return a.start - b.start || b.end - a.end;
}

const ownName = ({ name, isTopLevel }: IRFunction): string => (isTopLevel ? '(top level)' : name || '(anonymous)');

/** The language leaves `a.b = function () {}` nameless, but its reader calls it `a.b`. */
export const functionName = (fn: IRFunction): string => fn.site.file.nameOf(fn) ?? ownName(fn);

export const FOR_PEOPLE: Wording = { locate: locationOf, name: functionName };

/** Takes no walk of the syntax, and reads no source map. */
export const FOR_TOOLS: Wording = { locate: rangeOf, name: ownName };

/** Those of the user's files, and those of evaluated text that take part in the graph. */
export function sourceFunctions(program: Program, { functions, edges }: Observations): IRFunction[] {
  const all = new Set([...program.files.flatMap((file) => file.functions), ...program.entries, ...functions]);
  for (const { owner } of edges.keys()) if (owner) all.add(owner);
  for (const callees of new Set(edges.values())) for (const callee of callees.keys()) all.add(callee);
  return [...all].sort((a, b) => bySite(a.site, b.site) || Number(b.isTopLevel) - Number(a.isTopLevel));
}

function targetsOf(callees: Callees, ids: ReadonlyMap<IRFunction, number>): Targets {
  const all = [...callees].map(([callee, kind]) => ({ to: ids.get(callee)!, kind })).sort((a, b) => a.to - b.to);
  return {
    all,
    callees: all.filter(({ kind }) => CALL_KINDS.has(kind)).map(({ to }) => to),
    hasImport: all.some(({ kind }) => kind === 'import'),
  };
}

export function edgesOf(fans: readonly Fan[]): Edge[] {
  const edges: Edge[] = [];
  for (const { from, targets, callSite, location } of fans) {
    for (const { to, kind } of targets) {
      edges.push({ from, to, kind, callSite: CALL_KINDS.has(kind) ? callSite : null, location });
    }
  }
  return edges;
}

export function callGraphOf(program: Program, observations: Observations, wording = FOR_PEOPLE): CallGraph {
  const entries = new Set(program.entries);
  const ids = new Map(sourceFunctions(program, observations).map((fn, id) => [fn, id]));
  const functions = [...ids].map(([fn, id]): ResultFunction => ({
    id,
    name: wording.name(fn),
    location: wording.locate(fn.site),
    topLevel: fn.isTopLevel,
    entry: entries.has(fn),
    reachable: observations.functions.has(fn),
  }));

  const callSites: CallSite[] = [];
  const fans: Fan[] = [];
  const known = new Map<Callees, Targets>();
  for (const site of [...new Set([...observations.callSites, ...observations.edges.keys()])].sort(bySite)) {
    const location = wording.locate(site);
    const from = (site.owner && ids.get(site.owner)) ?? null;
    const callees = observations.edges.get(site) ?? NO_CALLEES;
    let targets = known.get(callees);
    if (!targets) known.set(callees, (targets = targetsOf(callees, ids)));
    let callSite: number | null = null;
    if (location && observations.callSites.has(site)) {
      // `require` is a built-in too, whose work is the import edge.
      const builtin = observations.builtinCallSites.has(site) || targets.hasImport;
      callSite = callSites.length;
      callSites.push({ id: callSite, location, function: from, callees: targets.callees, builtin });
    }
    if (callees.size > 0) fans.push({ from, targets: targets.all, callSite, location });
  }
  return { functions, callSites, fans };
}
