import type { Block, IRFunction } from '../frontend/ir/functions.ts';
import { ramda } from '../frontend/lazy-require.ts';
import type { CallGraph } from './call-graph.ts';
import type { Metrics } from './result-schema.ts';

export type Coverage = Pick<Metrics, 'reachableBlocks' | 'totalBlocks'>;

export const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

/** Counts the blocks of source functions and of the parts split off them, which lowers those never reached. */
export function coverageOf(sourceFunctions: readonly IRFunction[], reached: ReadonlySet<Block>): Coverage {
  const coverage = { reachableBlocks: 0, totalBlocks: 0 };
  const functions = new Set(sourceFunctions);
  for (const fn of functions) {
    for (const block of (fn.peek?.() ?? fn.code()).blocks) {
      coverage.totalBlocks++;
      if (reached.has(block)) coverage.reachableBlocks++;
      for (const step of block.instructions)
        if (step.op === 'closure' && step.fn.role === 'part') functions.add(step.fn);
    }
  }
  return coverage;
}

/** Precision is measured over the sites that have a callee, so that leaving a site unresolved does not improve it. */
export function metricsOf({ functions, callSites }: CallGraph, coverage: Coverage): Metrics {
  const count = ramda('count');
  const sizes = callSites.map((site) => site.callees.length).filter((size) => size > 0);
  const perResolvedSite = (total: number): number => (sizes.length > 0 ? rounded(total / sizes.length, 4) : 0);
  const written = functions.filter((fn) => fn.location && !fn.topLevel);
  return {
    callSites: callSites.length,
    meanCallees: perResolvedSite(ramda('sum')(sizes)),
    maxCallees: sizes.reduce((most, size) => Math.max(most, size), 0),
    monomorphicShare: perResolvedSite(count((size) => size === 1, sizes)),
    unresolvedCallSites: count((site) => site.callees.length === 0 && !site.builtin, callSites),
    reachableFunctions: count((fn) => fn.reachable, written),
    totalFunctions: written.length,
    ...coverage,
  };
}
