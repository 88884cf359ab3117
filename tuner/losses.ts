import type { Observations } from '../baseline/observations.ts';
import { LOST_SHARE } from '../configs/thresholds.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { installedPackage } from '../frontend/packages.ts';

// A contour has far too much inside a library, but little to spare in the user's own code. So what it has there and the
// baseline lacks shows how much widening has hidden.

const isOwn = (site: Site): boolean => installedPackage(site.file.name) === undefined;

export const isResolved = ({ edges, builtinCallSites }: Observations, site: Site): boolean =>
  edges.has(site) || builtinCallSites.has(site);

/** The user's functions that the contour reaches and the baseline does not. */
export const lostFunctions = (found: Observations, bound: Observations): IRFunction[] =>
  [...bound.functions].filter((fn) => isOwn(fn.site) && !found.functions.has(fn));

/** Whether so many of the user's functions, or of the user's calls, are missing that the rest cannot be trusted either. */
export function hasLostMuch(found: Observations, bound: Observations): boolean {
  const functions = [...bound.functions].filter(({ site }) => isOwn(site));
  const sites = [...bound.edges.keys()].filter(isOwn);
  return (
    lostFunctions(found, bound).length > LOST_SHARE.functions * functions.length ||
    sites.filter((site) => !isResolved(found, site)).length > LOST_SHARE.calls * sites.length
  );
}
