import type { Observations } from '../baseline/observations.ts';
import type { Block, IRFunction } from '../frontend/ir/functions.ts';
import { normalSuccessors } from '../frontend/ir/operands.ts';
import type { Site } from '../frontend/ir/sites.ts';
import { bySite } from './call-graph.ts';

interface Piece {
  readonly site: Site;
  /** The first of the dead blocks that lead to it. */
  readonly branch: Block;
}

function sitesOf({ instructions, terminator }: Block): Site[] {
  const sites = instructions.map(({ site }) => site);
  return 'site' in terminator ? [...sites, terminator.site] : sites;
}

/** The sites of a function and of the parts split off it, by whether their block is reached. */
function partition(fn: IRFunction, reached: ReadonlySet<Block>): { live: Site[]; dead: Piece[] } {
  const live: Site[] = [];
  const dead: Piece[] = [];
  const branches = new Map<Block, Block>();
  const isInside = ({ file, start, end }: Site): boolean =>
    file === fn.site.file && start < end && end - start < fn.site.end - fn.site.start;
  const parts = new Set([fn]);
  for (const part of parts) {
    for (const block of part.code().blocks) {
      const sites = sitesOf(block).filter(isInside);
      const branch = branches.get(block) ?? block;
      if (reached.has(block)) for (const site of sites) live.push(site);
      else {
        for (const site of sites) dead.push({ site, branch });
        for (const next of normalSuccessors(block)) branches.set(next, branch);
      }
      for (const step of block.instructions) if (step.op === 'closure' && step.fn.role === 'part') parts.add(step.fn);
    }
  }
  return { live, dead };
}

function isWhollyReached(fn: IRFunction, reached: ReadonlySet<Block>): boolean {
  for (const block of fn.code().blocks) {
    if (!reached.has(block)) return false;
    for (const step of block.instructions) {
      if (step.op === 'closure' && step.fn.role === 'part' && !isWhollyReached(step.fn, reached)) return false;
    }
  }
  return true;
}

function spanning({ file, start, owner }: Site, end: number): Site {
  return { file, start, end, owner, key: `${file.name}:${start}:${end}` };
}

/** Lowering may put one piece of text into several blocks, so a range is dead only if nothing in it is reached. */
function deadRangesOf(fn: IRFunction, reached: ReadonlySet<Block>): Site[] {
  if (isWhollyReached(fn, reached)) return [];
  const { live, dead } = partition(fn, reached);
  live.sort((a, b) => a.start - b.start);
  // From the end backwards, so that each range takes in the ones that follow it.
  dead.sort((a, b) => b.site.start - a.site.start);
  const ranges: Piece[] = [];
  let firstLiveEnd = Infinity;
  for (const { site, branch } of dead) {
    while (live.length > 0 && live.at(-1)!.start >= site.start) firstLiveEnd = Math.min(firstLiveEnd, live.pop()!.end);
    if (firstLiveEnd <= site.end) continue;
    let { end } = site;
    const joins = (next: Piece): boolean =>
      next.site.start <= end || (next.branch === branch && next.site.end < firstLiveEnd);
    while (ranges.length > 0 && joins(ranges.at(-1)!)) end = Math.max(end, ranges.pop()!.site.end);
    ranges.push({ site: end === site.end ? site : spanning(site, end), branch });
  }
  return ranges.map(({ site }) => site);
}

/** The stretches of code that are not reached, in the functions that are. */
export const unreachedCode = ({ functions, blocks }: Observations): Site[] =>
  [...functions].flatMap((fn) => deadRangesOf(fn, blocks)).sort(bySite);
