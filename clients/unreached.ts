import type { Observations } from '../baseline/observations.ts';
import type { Block, IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { bySite } from './call-graph.ts';

function sitesOf({ instructions, terminator }: Block): Site[] {
  const sites = instructions.map(({ site }) => site);
  return 'site' in terminator ? [...sites, terminator.site] : sites;
}

/** The sites of a function and of the parts split off it, by whether their block is reached. */
function partition(fn: IRFunction, reached: ReadonlySet<Block>): { live: Site[]; dead: Site[] } {
  const [live, dead]: Site[][] = [[], []];
  const parts = new Set([fn]);
  for (const part of parts) {
    for (const block of part.code().blocks) {
      for (const site of sitesOf(block)) if (site.file === fn.site.file) (reached.has(block) ? live : dead).push(site);
      for (const step of block.instructions) if (step.op === 'closure' && step.fn.role === 'part') parts.add(step.fn);
    }
  }
  return { live, dead };
}

/** Lowering may put one piece of text into several blocks, so it is dead only if nothing in it is reached. */
function deadSitesOf(fn: IRFunction, reached: ReadonlySet<Block>): Site[] {
  const { live, dead } = partition(fn, reached);
  if (dead.length === 0) return [];
  live.sort((a, b) => a.start - b.start);
  let firstEnd = Infinity;
  const whollyDead = dead
    .sort((a, b) => b.start - a.start)
    .filter(({ start, end }) => {
      while (live.length > 0 && live.at(-1)!.start >= start) firstEnd = Math.min(firstEnd, live.pop()!.end);
      return firstEnd > end && start < end && end - start < fn.site.end - fn.site.start;
    });
  let covered = 0;
  return whollyDead.sort(bySite).filter(({ end }) => end > covered && (covered = end));
}

/** The outermost pieces of code that are not reached, in the functions that are. */
export const unreachedCode = ({ functions, blocks }: Observations): Site[] =>
  [...functions].flatMap((fn) => deadSitesOf(fn, blocks)).sort(bySite);
