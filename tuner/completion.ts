import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { installedPackage } from '../frontend/packages.ts';

type Callees = Map<IRFunction, EdgeKind>;

const NO_CALLEES: Callees = new Map();

const isOwn = (fn: IRFunction): boolean => installedPackage(fn.site.file.name) === undefined;

function byOwner(sites: Iterable<Site>): Map<IRFunction | undefined, Site[]> {
  const groups = new Map<IRFunction | undefined, Site[]>();
  for (const site of sites) if (!groups.get(site.owner)?.push(site)) groups.set(site.owner, [site]);
  return groups;
}

/** The user's functions that the contour reaches and the baseline does not. */
const lostFunctions = (found: Observations, bound: Observations): IRFunction[] =>
  [...bound.functions].filter((fn) => isOwn(fn) && !found.functions.has(fn));

export const shareOfLostFunctions = (found: Observations, bound: Observations): number =>
  lostFunctions(found, bound).length / Math.max(1, [...bound.functions].filter(isOwn).length);

/** Gives the calls that the baseline has widened, or has not got to, the callees that the contour allows. */
export class Completion {
  readonly #sites: Map<IRFunction | undefined, Site[]>;
  readonly #callSites: Map<IRFunction | undefined, Site[]>;
  /** The functions in which every call is widened. */
  readonly #open = new Set<IRFunction>();
  readonly #pending: IRFunction[] = [];
  /** Thousands of sites may share one map of callees. */
  readonly #followed = new Set<Callees>();

  /** `bound` is the call graph of the contour. With `spreads`, a function that a widened site calls is widened in turn. */
  constructor(
    private readonly found: Observations,
    private readonly bound: Observations,
    private readonly spreads: boolean,
  ) {
    this.#sites = byOwner(bound.edges.keys());
    this.#callSites = byOwner(bound.callSites);
  }

  run(widened: Iterable<IRFunction>): void {
    const { found, bound } = this;
    for (const fn of widened) this.#open.add(fn);
    for (const fn of found.functions) this.#pending.push(fn);
    this.#drain();
    this.#recover(lostFunctions(found, bound));
    for (const block of bound.blocks) found.blocks.add(block);
  }

  #drain(): void {
    const { found, bound } = this;
    for (let fn = this.#pending.pop(); fn; fn = this.#pending.pop()) {
      for (const site of this.#sites.get(fn) ?? []) this.#completeSite(site);
      for (const site of this.#callSites.get(fn) ?? []) {
        if (!found.callSites.has(site) && bound.builtinCallSites.has(site)) found.builtinCallSites.add(site);
        found.callSites.add(site);
      }
    }
  }

  #completeSite(site: Site): void {
    const { edges, builtinCallSites, widenedSites } = this.found;
    const known = edges.get(site) ?? NO_CALLEES;
    const isResolved = known.size > 0 || builtinCallSites.has(site);
    let allowed = this.bound.edges.get(site)!;
    if (isResolved && !widenedSites.has(site) && !this.#open.has(site.owner!)) {
      if (known.size > 0) return;
      // The contour has a built-in answer for what it runs later, such as the traps of a proxy.
      allowed = new Map([...allowed].filter(([, kind]) => kind === 'implicit' || kind === 'async'));
      if (allowed.size === 0) return;
    }
    const isWithin = [...known.keys()].every((fn) => allowed.has(fn));
    edges.set(site, isWithin || this.spreads ? allowed : new Map([...allowed, ...known]));
    if (this.#followed.has(allowed)) return;
    this.#followed.add(allowed);
    for (const callee of allowed.keys()) this.#reach(callee);
  }

  #reach(fn: IRFunction): void {
    const { functions } = this.found;
    // A top level takes no arguments, and runs only once.
    const opens = !this.#open.has(fn) && (!functions.has(fn) || (this.spreads && !fn.isTopLevel));
    if (!opens) return;
    this.#open.add(fn);
    functions.add(fn);
    this.#pending.push(fn);
  }

  /** A callback that has gone missing on its way through another file gets the callers that the contour gives it. */
  #recover(lost: readonly IRFunction[]): void {
    const { found, bound } = this;
    for (const [site, allowed] of lost.length > 0 ? bound.edges : []) {
      if (!found.functions.has(site.owner!)) continue;
      const missing = lost.filter((fn) => allowed.has(fn) && fn.site.file !== site.file);
      if (missing.length === 0) continue;
      found.edges.set(site, new Map(found.edges.get(site)));
      for (const fn of missing) {
        found.addEdge(site, fn, allowed.get(fn)!);
        this.#reach(fn);
      }
    }
    this.#drain();
  }
}
