import type { Cut } from '../frontend/cuts.ts';
import type { Config } from '../tuner/config/index.ts';
import type { Run } from '../tuner/run.ts';
import { bySite, callGraphOf, edgesOf, locationOf, type CallGraph } from './call-graph.ts';
import { coverageOf, metricsOf, rounded } from './metrics.ts';
import type { Result, Timings } from './result-schema.ts';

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

/** Without `deadBlocks`, the blocks of functions that are not reached go uncounted. */
export function packedResultOf(run: Run, deadBlocks: boolean): PackedResult {
  const { program, observations, timings } = run;
  const graph = callGraphOf(program, observations);
  const cuts = run.cuts.toSorted(byPlace);
  // Counting blocks lowers dead code, which may load files that are no part of the result.
  const files = program.files.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const coverage = coverageOf(
    files.flatMap((file) => file.functions).filter((fn) => deadBlocks || observations.functions.has(fn)),
    observations.blocks,
  );
  return {
    formatVersion: 1,
    status: run.status,
    sound: run.sound,
    host: program.host,
    root: program.root,
    config: run.config,
    metrics: metricsOf(graph, coverage),
    timings: timingsOf(timings),
    cuts: cuts.map(({ site, reason, dropped }) => ({ location: locationOf(site), reason, dropped })),
    files: files.map((file) => {
      const end = file.position(file.text.length);
      return { name: file.name, endLine: end.line, endColumn: end.column };
    }),
    ...graph,
  };
}

export function unpack({ fans, ...result }: PackedResult): Result {
  const callSites = result.callSites.map((site) => ({ ...site, callees: site.callees.slice() }));
  return { ...result, callSites, edges: edgesOf(fans) };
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
