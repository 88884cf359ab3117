import { placeText } from '../../clients/places.ts';
import type { Edge, Location, Result } from '../../clients/result-schema.ts';
import { CallPaths } from '../../clients/why/paths.ts';
import type { PageData, PageNote, PageSite, Target } from './data.ts';
import type { Documents } from './documents.ts';

interface Gathered extends Omit<PageSite, 'at' | 'to'> {
  readonly index: number;
  readonly location: Location | null;
  readonly edges: Edge[];
}

const keyOf = (from: number | null, location: Location | null): string =>
  location
    ? `${from} ${location.line} ${location.column} ${location.endLine} ${location.endColumn} ${location.file}`
    : `${from}`;

/** The call sites, then the other places that have edges, each with all its edges. */
function gatherSites({ callSites, edges, meets = [] }: Result): Map<string, Gathered> {
  const sites = new Map<string, Gathered>();
  const removedAt = new Map(meets.map(({ callSite, removed }) => [callSite, removed]));
  for (const { id, location, function: from, builtin } of callSites) {
    const key = keyOf(from, location);
    if (!sites.has(key))
      sites.set(key, {
        index: sites.size,
        location,
        from,
        edges: [],
        isCall: true,
        builtin,
        removed: removedAt.get(id),
      });
  }
  let site: Gathered | undefined;
  for (const edge of edges) {
    const { from, location } = edge;
    // The edges of a site follow each other, and there may be millions.
    if (!site || site.edges.at(-1)!.location !== location || site.from !== from) {
      const key = keyOf(from, location);
      site = sites.get(key) ?? { index: sites.size, location, from, edges: [], isCall: false, builtin: false };
      sites.set(key, site);
    }
    site.edges.push(edge);
  }
  return sites;
}

function missedEdges({ against, cuts }: Result, documents: Documents): PageNote[] {
  return (against?.missedEdges ?? []).map(({ site, callee, name, cut }) => {
    const cause = cut === null ? 'no cut explains it' : `cut: ${cuts[cut].dropped}`;
    return { at: documents.spansOf(site), reason: 'missed', text: `${name} at ${placeText(callee)} (${cause})` };
  });
}

export function pageDataOf(result: Result, documents: Documents): PageData {
  const gathered = gatherSites(result);
  const paths = new CallPaths(result);
  const targets: Target[][] = [];
  const known = new Map<string, number>();
  const sites = [...gathered.values()].map(({ location, edges, from, isCall, builtin, removed }): PageSite => {
    const key = edges.map(({ to, kind }) => to + kind).join();
    if (!known.has(key)) known.set(key, targets.push(edges.map(({ to, kind }) => ({ to, kind }))) - 1);
    return { at: documents.spansOf(location), from, to: known.get(key)!, isCall, builtin, removed };
  });
  const functions = result.functions.map(({ id, name, location, reachable, topLevel, entry }) => {
    const edge = paths.via(id);
    const via = edge ? gathered.get(keyOf(edge.from, edge.location))?.index : undefined;
    return { name, at: documents.spansOf(location), reachable, topLevel, entry, via };
  });
  const removedSets = new Set(sites.map(({ removed }) => removed));
  return {
    sound: result.sound,
    functions,
    sites,
    targets,
    functionSets: (result.functionSets ?? []).map((set, index) => (removedSets.has(index) ? set : [])),
    unreached: (result.unreached ?? []).map((location) => documents.spansOf(location)),
    cuts: result.cuts.map(({ location, reason, dropped }) => ({
      at: documents.spansOf(location),
      reason,
      text: dropped,
    })),
    missed: missedEdges(result, documents),
    files: documents.files,
  };
}
