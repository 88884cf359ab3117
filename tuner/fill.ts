import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

type Callees = ReadonlyMap<IRFunction, EdgeKind>;

function sitesByOwner(edges: Observations['edges'], limit: number): Map<IRFunction, [Site, Callees][]> {
  const sites = new Map<IRFunction, [Site, Callees][]>();
  for (const [site, callees] of edges) {
    if (!site.owner || callees.size > limit) continue;
    if (!sites.has(site.owner)) sites.set(site.owner, []);
    sites.get(site.owner)!.push([site, callees]);
  }
  return sites;
}

/**
 * A cut can make live code look dead, and all that it calls with it. So a site that the tuned analysis left without a
 * callee gets those that the pre-analysis found, if they are at most `limit`. This trades some dead code for recall.
 */
export function fillGaps(tuned: Observations, preAnalysis: Observations, limit: number): void {
  if (!tuned.cuts.list().some((cut) => cut.reason === 'contour')) return;
  const sites = sitesByOwner(preAnalysis.edges, limit);
  for (const fn of tuned.functions) {
    for (const [site, callees] of sites.get(fn) ?? []) {
      if (tuned.edges.has(site) || tuned.builtinCallSites.has(site)) continue;
      if (preAnalysis.callSites.has(site)) tuned.callSites.add(site);
      for (const [callee, kind] of callees) {
        tuned.addEdge(site, callee, kind);
        tuned.functions.add(callee);
      }
    }
    for (const block of fn.code().blocks) if (preAnalysis.blocks.has(block)) tuned.blocks.add(block);
  }
}
