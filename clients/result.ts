import type { Cut } from '../frontend/cuts.ts';
import type { Config } from '../tuner/config/index.ts';
import type { Run } from '../tuner/run.ts';
import { bySite, callGraphOf, locationOf, type CallGraph } from './call-graph.ts';
import { coverageOf, metricsOf, rounded } from './metrics.ts';
import type { Result, Timings } from './result-schema.ts';

function timingsOf({ frontend, preAnalysis, mainAnalysis }: Run['timings'], total: number): Timings {
  return {
    frontend: rounded(frontend, 3),
    preAnalysis: rounded(preAnalysis, 3),
    mainAnalysis: rounded(mainAnalysis, 3),
    total: rounded(total, 3),
    peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  };
}

/** Cuts of the whole run come first. */
const byPlace = ({ site: a }: Cut, { site: b }: Cut): number => (a && b ? bySite(a, b) : Number(!b) - Number(!a));

/** What a run found, as plain data. */
export function resultOf(run: Run): Result {
  const { program, observations, timings } = run;
  const graph = callGraphOf(program, observations);
  const cuts = run.cuts.toSorted(byPlace);
  // Counting blocks lowers dead code, which may load files that are no part of the result.
  const files = program.files.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const coverage = coverageOf(
    files.flatMap((file) => file.functions),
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
    timings: timingsOf(timings, timings.frontend + timings.preAnalysis + timings.mainAnalysis),
    cuts: cuts.map(({ site, reason, dropped }) => ({ location: locationOf(site), reason, dropped })),
    files: files.map((file) => {
      const end = file.position(file.text.length);
      return { name: file.name, endLine: end.line, endColumn: end.column };
    }),
    ...graph,
  };
}

/** The result of a run that had to be stopped from outside, and so took its findings with it. */
export function abandonedResult(config: Config, why: string, seconds: number): Result {
  const graph: CallGraph = { functions: [], callSites: [], edges: [] };
  return {
    formatVersion: 1,
    status: 'partial',
    sound: false,
    host: config.host,
    root: process.cwd(),
    config,
    metrics: metricsOf(graph, { reachableBlocks: 0, totalBlocks: 0 }),
    timings: timingsOf({ frontend: 0, preAnalysis: 0, mainAnalysis: 0 }, seconds),
    cuts: [{ location: null, reason: 'budget', dropped: `everything: ${why}` }],
    files: [],
    ...graph,
  };
}
