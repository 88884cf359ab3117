import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

type Callees = ReadonlyMap<IRFunction, EdgeKind>;

function sitesByOwner(edges: Observations['edges']): Map<IRFunction, [Site, Callees][]> {
  const sites = new Map<IRFunction, [Site, Callees][]>();
  for (const [site, callees] of edges) {
    if (!site.owner) continue;
    if (!sites.has(site.owner)) sites.set(site.owner, []);
    sites.get(site.owner)!.push([site, callees]);
  }
  return sites;
}

/** How strongly a site's state suggests that a cut has taken callees from it. */
function suspicionAt(site: Site, { edges, callSites, builtinCallSites }: Observations): number {
  const found = edges.get(site)?.size ?? 0;
  // Flood limits thin out large sets, so a site with several callees may well have had more.
  if (found > 1) return 2;
  if (found === 1 || builtinCallSites.has(site)) return 0;
  // A call that is reached has to call something, while one that is not may be dead.
  return callSites.has(site) ? 4 : 1;
}

/**
 * A cut can make live code look dead, and all that it calls with it. So a suspect site also gets the callees that the
 * pre-analysis found, if they are at most `limit` times its suspicion. This trades some precision for recall.
 */
export function fillGaps(tuned: Observations, preAnalysis: Observations, limit: number): void {
  if (!tuned.cuts.list().some((cut) => cut.reason === 'contour')) return;
  const sites = sitesByOwner(preAnalysis.edges);
  for (const fn of tuned.functions) {
    for (const [site, callees] of sites.get(fn) ?? []) {
      if (callees.size > limit * suspicionAt(site, tuned)) continue;
      if (preAnalysis.callSites.has(site)) tuned.callSites.add(site);
      for (const [callee, kind] of callees) {
        tuned.addEdge(site, callee, kind);
        tuned.functions.add(callee);
      }
    }
    for (const block of fn.code().blocks) if (preAnalysis.blocks.has(block)) tuned.blocks.add(block);
  }
}
