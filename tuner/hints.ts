import type { EdgeKind, Observations } from '../baseline/observations.ts';
import { HINTS_PER_SITE } from '../configs/thresholds.ts';
import type { Hints } from '../preanalysis/hints.ts';
import { functionOrigin } from '../preanalysis/origins.ts';

/** The calls that the baseline has found and the contour lacks. */
export function hintsOf(found: Observations, bound: Observations): Hints {
  const edges = new Map<string, Map<string, EdgeKind>>();
  for (const [site, callees] of found.edges) {
    if (callees.size > HINTS_PER_SITE) continue;
    const allowed = bound.edges.get(site);
    const news = [...callees].filter(([fn]) => !allowed?.has(fn));
    if (news.length > 0) edges.set(site.key, new Map(news.map(([fn, kind]) => [functionOrigin(fn), kind])));
  }
  return { properties: new Map(), edges };
}
