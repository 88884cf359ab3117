import { getHeapStatistics } from 'node:v8';
import type { Cut } from '../frontend/cuts.ts';
import { InputError } from '../frontend/input-error.ts';
import { withCommas } from '../frontend/limits.ts';
import type { Config } from '../tuner/config/index.ts';
import type { Run } from '../tuner/run.ts';
import { FOR_PEOPLE, FOR_TOOLS, bySite, callGraphOf, edgesOf, type CallGraph } from './call-graph.ts';
import { describeFiles, extentOf } from './files.ts';
import { meetsOf } from './meets.ts';
import { coverageOf, metricsOf, rounded } from './metrics.ts';
import { verdictsOf } from './policies/policy-watcher.ts';
import { describePlan } from './projects/description.ts';
import type { Result, Timings } from './result-schema.ts';
import { unreachedCode } from './unreached.ts';
import { writesOf } from './writes.ts';

/** A result as it travels between threads. */
export type PackedResult = Omit<Result, 'edges'> & CallGraph;

export const peakMegabytes = (): number => Math.round(process.resourceUsage().maxRSS / 1024);

function timingsOf({ frontend, preAnalysis, mainAnalysis }: Run['timings']): Timings {
  return {
    frontend: rounded(frontend, 3),
    preAnalysis: rounded(preAnalysis, 3),
    mainAnalysis: rounded(mainAnalysis, 3),
    total: rounded(frontend + preAnalysis + mainAnalysis, 3),
    peakMegabytes: peakMegabytes(),
  };
}

/** Cuts of the whole run come first. */
const byPlace = ({ site: a }: Cut, { site: b }: Cut): number => (a && b ? bySite(a, b) : Number(!b) - Number(!a));

/**
 * Without `details`, the result is the call graph alone: the blocks of functions that are not reached go uncounted,
 * functions keep the names that the language gives them, and no source map is read.
 */
export function packedResultOf(run: Run, details: boolean): PackedResult {
  const { program, observations, timings } = run;
  const wording = details ? FOR_PEOPLE : FOR_TOOLS;
  const graph = callGraphOf(program, observations, wording);
  const meets = details && meetsOf(run);
  const policies = verdictsOf(run, wording);
  const cuts = run.cuts.toSorted(byPlace);
  const loadErrors = observations.loadErrors.map(({ entry, site, error, message, isCertain }) => ({
    entry: entry.name,
    location: wording.locate(site),
    error,
    message,
    certain: isCertain,
  }));
  // Counting blocks lowers dead code, which may load files that are no part of the result.
  const files = program.files.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const coverage = coverageOf(
    files.flatMap((file) => file.functions).filter((fn) => details || observations.functions.has(fn)),
    observations.blocks,
  );
  return {
    formatVersion: 1,
    ...(loadErrors.length > 0 && { loadErrors }),
    status: run.status,
    sound: run.sound,
    ...(run.widened && { widened: true }),
    host: program.host,
    root: program.root,
    ...(program.plan && describePlan(program.plan)),
    config: run.config,
    metrics: metricsOf(graph, coverage),
    timings: timingsOf(timings),
    cuts: cuts.map(({ site, reason, dropped }) => ({ location: wording.locate(site), reason, dropped })),
    files: details ? describeFiles(files, program.root) : files.map(extentOf),
    ...(details && { unreached: unreachedCode(observations).flatMap((site) => wording.locate(site) ?? []) }),
    ...meets,
    ...(policies && { policies }),
    ...(run.writes && writesOf(run.writes, wording.locate)),
    ...graph,
  };
}

/** What an edge takes of the heap, as an object and then as text. */
const BYTES_PER_EDGE = 300;

/** A flood has millions, which a summary never looks at. They are made when first read, and its sites share lists. */
const MOST_EDGES_MADE_AT_ONCE = 100_000;

const edgeCount = (fans: CallGraph['fans']): number => fans.reduce((sum, { targets }) => sum + targets.length, 0);

/** A thread that exhausts its heap ends the process with no word of the cause, so the main one must not try. */
function checkRoom(fans: CallGraph['fans']): void {
  const edges = edgeCount(fans);
  if (edges * BYTES_PER_EDGE <= getHeapStatistics().total_available_size) return;
  throw new InputError(
    `out of memory: the call graph has ${withCommas(edges)} edges; choose a more precise preset, or give Node more with NODE_OPTIONS=--max-old-space-size=MEGABYTES`,
  );
}

export function unpack({ fans, ...result }: PackedResult): Result {
  checkRoom(fans);
  if (edgeCount(fans) <= MOST_EDGES_MADE_AT_ONCE) {
    const callSites = result.callSites.map((site) => ({ ...site, callees: site.callees.slice() }));
    return { ...result, callSites, edges: edgesOf(fans) };
  }
  let edges: Result['edges'] | undefined;
  return {
    ...result,
    get edges(): Result['edges'] {
      return (edges ??= edgesOf(fans));
    },
    set edges(value) {
      edges = value;
    },
  };
}

/** What a run found, as plain data. */
export const resultOf = (run: Run): Result => unpack(packedResultOf(run, true));

/** The result of a run that had to be stopped from outside, and so took its findings with it. */
export function abandonedResult(config: Config, why: string): PackedResult {
  const graph: CallGraph = { functions: [], callSites: [], fans: [] };
  return {
    formatVersion: 1,
    status: 'partial',
    sound: false,
    host: config.host,
    root: process.cwd(),
    config,
    metrics: metricsOf(graph, { reachableBlocks: 0, totalBlocks: 0 }),
    timings: timingsOf({ frontend: 0, preAnalysis: 0, mainAnalysis: 0 }),
    cuts: [{ location: null, reason: 'budget', dropped: `everything: ${why}` }],
    files: [],
    ...graph,
  };
}
