import type { EdgeKind, Observations } from '../baseline/observations.ts';
import { HINTS_PER_SITE } from '../configs/thresholds.ts';
import type { Hints } from '../preanalysis/hints.ts';
import { functionOrigin } from '../preanalysis/origins.ts';
import { isResolved } from './losses.ts';

/** The calls that the baseline has found and the contour lacks, beside the functions that it has seen stored. */
export function hintsOf(found: Observations, bound: Observations, properties: Hints['properties']): Hints {
  const edges = new Map<string, Map<string, EdgeKind>>();
  for (const [site, callees] of found.edges) {
    if (callees.size > HINTS_PER_SITE) continue;
    const allowed = bound.edges.get(site);
    // The other callees of a widened call come from a flood, and count only for want of better.
    const isDoubtful = found.widenedSites.has(site) && isResolved(bound, site);
    const news = [...callees].filter(([fn]) => !allowed?.has(fn) && !(isDoubtful && bound.functions.has(fn)));
    if (news.length > 0) edges.set(site.key, new Map(news.map(([fn, kind]) => [functionOrigin(fn), kind])));
  }
  return { properties, edges };
}
