import { shapeOf } from '../baseline/flow/loops.ts';
import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { isResolved, lostFunctions } from './losses.ts';

type Callees = Map<IRFunction, EdgeKind>;

const NO_CALLEES: Callees = new Map();

function byOwner(sites: Iterable<Site>): Map<IRFunction | undefined, Site[]> {
  const groups = new Map<IRFunction | undefined, Site[]>();
  for (const site of sites) if (!groups.get(site.owner)?.push(site)) groups.set(site.owner, [site]);
  return groups;
}

function sitesInLoops(fn: IRFunction): Site[] {
  const code = fn.code();
  const { loopOf } = shapeOf(code);
  return code.blocks.flatMap(({ index, instructions }) => (loopOf[index] ? instructions.map(({ site }) => site) : []));
}

/** Gives the calls that the baseline has widened, or has not got to, the callees that the contour allows. */
export class Completion {
  readonly #sites: Map<IRFunction | undefined, Site[]>;
  readonly #callSites: Map<IRFunction | undefined, Site[]>;
  /** The functions in which every call is widened. */
  readonly #open = new Set<IRFunction>();
  readonly #pending: IRFunction[] = [];
  /** Thousands of sites may share one map of callees. */
  readonly #followed = new Set<Callees>();
  #spreads = false;

  /** `bound` is the call graph of the contour, and `besidePools` its callees at a site without those of its own floods. */
  constructor(
    private readonly found: Observations,
    private readonly bound: Observations,
    private readonly besidePools: (site: Site) => Callees,
  ) {
    this.#sites = byOwner(bound.edges.keys());
    this.#callSites = byOwner(bound.callSites);
  }

  /** For a baseline that has seen nearly everything: a call that it has resolved and not widened stays as it is. */
  fillIn(): void {
    const { found, bound } = this;
    for (const fn of found.functions) this.#pending.push(fn);
    for (const fn of found.unfinishedFunctions) if (!found.functions.has(fn)) this.#reach(fn);
    this.#drain();
    this.#reachRoots(this.#spreads ? bound.functions : lostFunctions(found, bound));
    this.#recover(lostFunctions(found, bound));
    for (const block of bound.blocks) found.blocks.add(block);
    for (const { site, reason, dropped } of bound.cuts.list())
      if (site?.owner && this.#isLeftToContour(site.owner)) found.cuts.add(site, reason, dropped);
  }

  /** For one that has not: all calls in these functions are widened, and so are those in all that such a call runs. */
  spreadFrom(functions: Iterable<IRFunction>): void {
    const { found } = this;
    this.#spreads = true;
    for (const fn of functions) {
      // Outside its loops a top level runs once, so what the baseline has found there is all.
      if (fn.isTopLevel) for (const site of sitesInLoops(fn)) found.widenedSites.add(site);
      else if (found.functions.has(fn)) this.#open.add(fn);
    }
    this.fillIn();
  }

  #isLeftToContour(fn: IRFunction): boolean {
    return this.#open.has(fn) || this.found.unfinishedFunctions.has(fn);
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
    const allowed = this.#furtherCallees(site);
    if (allowed.size === 0) return;
    const known = this.found.edges.get(site) ?? NO_CALLEES;
    const isWithin = [...known.keys()].every((fn) => allowed.has(fn));
    // Where widening spreads, a callee outside the contour is one of a flood's.
    const replaces = isWithin || (this.#spreads && allowed === this.bound.edges.get(site));
    this.found.edges.set(site, replaces ? allowed : new Map([...allowed, ...known]));
    if (this.#followed.has(allowed)) return;
    this.#followed.add(allowed);
    for (const callee of allowed.keys()) this.#reach(callee);
  }

  #furtherCallees(site: Site): Callees {
    const { found } = this;
    const allowed = this.bound.edges.get(site)!;
    if (!isResolved(found, site) || this.#open.has(site.owner!)) return allowed;
    // Where both analyses have flooded, the contour has every function of the package, and the baseline knows better.
    if (found.widenedSites.has(site)) return this.#spreads ? allowed : this.besidePools(site);
    if (found.edges.has(site)) return NO_CALLEES;
    // The contour has a built-in answer for what it runs later, such as the traps of a proxy.
    return new Map([...allowed].filter(([, kind]) => kind === 'implicit' || kind === 'async'));
  }

  #reach(fn: IRFunction): void {
    const { functions } = this.found;
    // A top level takes no arguments, and runs only once.
    const opens = !this.#open.has(fn) && (!functions.has(fn) || (this.#spreads && !fn.isTopLevel));
    if (!opens) return;
    this.#open.add(fn);
    functions.add(fn);
    this.#pending.push(fn);
  }

  /** What a platform or a framework calls has no site that leads to it, and nor has a later entry. */
  #reachRoots(candidates: Iterable<IRFunction>): void {
    const called = new Set(this.found.functions);
    const seen = new Set<Callees>();
    for (const fn of called) {
      for (const site of this.#sites.get(fn) ?? []) {
        const callees = this.bound.edges.get(site)!;
        if (!seen.has(callees)) for (const callee of callees.keys()) called.add(callee);
        seen.add(callees);
      }
    }
    for (const fn of candidates) if (!called.has(fn)) this.#reach(fn);
    this.#drain();
  }

  /** A function that has gone missing in a flood, or on its way through another file, gets the callers that the contour gives it. */
  #recover(lost: readonly IRFunction[]): void {
    const { found, bound } = this;
    for (const [site, allowed] of lost.length > 0 ? bound.edges : []) {
      if (!found.functions.has(site.owner!)) continue;
      const mayHaveLost = (fn: IRFunction): boolean => found.widenedSites.has(site) || fn.site.file !== site.file;
      const missing = lost.filter((fn) => allowed.has(fn) && mayHaveLost(fn));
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
