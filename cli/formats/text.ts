import { explainedMisses, type ExplainedEdge } from '../../clients/accuracy/index.ts';
import { placeText } from '../../clients/places.ts';
import type { Location, Result, ResultCut, ResultFunction } from '../../clients/result-schema.ts';
import { ramda } from '../../frontend/lazy-require.ts';
import type { Config } from '../../tuner/config/index.ts';
import { accuracyRows } from './accuracy.ts';
import { changeLines } from './changes.ts';
import { abbreviate, printable } from './escape.ts';
import { loadErrorLines } from './load-errors.ts';
import { policyLines } from './policies.ts';
import { entryLines, projectWarningLines } from './project.ts';
import { standingRows } from './standing.ts';
import { counted, grouped, table } from './table.ts';

const WIDEST_SITES = 3;
const NAMES = 4;
const MISSED_EDGES = 20;
const CUT_LINES = 9;
const PLACE_WIDTH = 44;
const DETAIL_WIDTH = 70;

/** Only all is 100%. */
export const percent = (share: number): string => `${Math.min(Math.round(share * 100), share < 1 ? 99 : Infinity)}%`;

const seconds = (time: number): string => `${time.toFixed(2)} s`;

export const place = (location: Location | null): string =>
  location ? abbreviate(printable(placeText(location)), PLACE_WIDTH) : '-';

export const detail = (text: string): string => abbreviate(printable(text), DETAIL_WIDTH);

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function analysisOf({ preAnalysis, baseline, contour, sparse, traces = [] }: Config): string {
  if (!baseline) return `${preAnalysis}-based pre-analysis alone`;
  if (contour === null && preAnalysis === 'none') return 'baseline alone';
  if (contour === null && preAnalysis === 'trace') return `blended, from ${counted(traces.length, 'trace')}`;
  const within = contour === null ? `the ${preAnalysis}-based contour` : 'a saved contour';
  const joined = traces.length > 0 ? ` joined with ${counted(traces.length, 'trace')}` : '';
  return `baseline within ${within}${joined}, ${sparse ? 'sparse' : 'dense'}`;
}

function analysisRows({ config, widened }: Result): string[][] {
  const { choice } = config;
  if (!choice)
    return [['Analysis', `${analysisOf(config)}${widened ? '; it flooded, and widened to the contour' : ''}`]];
  return [
    ['Analysis', `auto chose ${printable(choice.analysis)}`],
    ['Reason', printable(choice.reason)],
  ];
}

function verdictOf({ status, sound, cuts }: Result): string {
  if (status === 'partial') return 'partial: a budget ended the run, so calls may be missing';
  if (sound) return 'complete and sound';
  return `complete, but not known to be sound${cuts.length > 0 ? ` (${counted(cuts.length, 'cut')})` : ''}`;
}

export function overviewRows(result: Result): string[][] {
  const { metrics, timings, files, host } = result;
  const reached = (part: number, whole: number): string =>
    `${grouped(part)} of ${grouped(whole)} reachable${whole > 0 ? ` (${percent(part / whole)})` : ''}`;
  const { frontend, preAnalysis, mainAnalysis } = timings;
  const phases = `front end ${seconds(frontend)}, pre-analysis ${seconds(preAnalysis)}, main ${seconds(mainAnalysis)}`;
  const monomorphic = `${percent(metrics.monomorphicShare)} of resolved sites have one`;
  const callees = `mean ${metrics.meanCallees.toFixed(2)}, max ${grouped(metrics.maxCallees)}; ${monomorphic}`;
  const hosts = [...new Set(result.entries?.map((entry) => entry.host))].join(' and ') || host;
  return [
    ['Result', verdictOf(result)],
    ...analysisRows(result),
    ['Program', `${counted(files.length, 'file')}, host ${hosts ?? 'unknown'}`],
    ['Functions', reached(metrics.reachableFunctions, metrics.totalFunctions)],
    ['Blocks', reached(metrics.reachableBlocks, metrics.totalBlocks)],
    ['Call sites', `${grouped(metrics.callSites)} reached, ${grouped(metrics.unresolvedCallSites)} unresolved`],
    ['Callees', metrics.maxCallees > 0 ? callees : "none of the program's own"],
    ...accuracyRows(result),
    ['Time', `${seconds(timings.total)} (${phases})`],
    ['Memory', `${grouped(timings.peakMegabytes)} MB at the peak`],
  ];
}

/** The first few distinct names, the telling ones before `(anonymous)`. */
function namesOf(functions: readonly ResultFunction[]): string {
  const names = [...new Set(functions.map((fn) => fn.name))];
  names.sort((a, b) => Number(a.startsWith('(')) - Number(b.startsWith('(')));
  return (names.length > NAMES ? [...names.slice(0, NAMES), '…'] : names).join(', ');
}

function widestSites({ callSites, functions }: Result): string[] {
  const polymorphic = callSites.filter((site) => site.callees.length > 1);
  const widest = polymorphic.sort((a, b) => b.callees.length - a.callees.length).slice(0, WIDEST_SITES);
  const rows = widest.map(({ location, callees }) => [
    place(location),
    grouped(callees.length),
    detail(namesOf(callees.map((id) => functions[id]))),
  ]);
  return rows.length > 0 ? ['', 'Call sites with the most callees', ...indented(table(rows))] : [];
}

/** The rarest reasons come first: one missing module says more than a thousand trimmed callee sets. */
function cutsByReason(cuts: readonly ResultCut[]): string[] {
  if (cuts.length === 0) return [];
  const groups = ramda('collectBy')((cut) => `${cut.reason}:`, cuts).sort((a, b) => a.length - b.length);
  const examples = Math.max(1, Math.floor(CUT_LINES / groups.length) - 1);
  const lines = groups.flatMap((group) => [
    `${printable(group[0].reason)}: ${grouped(group.length)}`,
    ...indented(table(group.slice(0, examples).map((cut) => [place(cut.location), detail(cut.dropped)]))),
  ]);
  const isAbridged = groups.some((group) => group.length > examples);
  return ['', `Cuts${isAbridged ? ' (--format json lists them all)' : ''}`, ...indented(lines)];
}

export function missedEdgeLines(title: string, missed: readonly ExplainedEdge[] = []): string[] {
  const rows = missed
    .slice(0, MISSED_EDGES)
    .map(({ site, callee, name, cut }) => [
      place(site),
      detail(name),
      place(callee),
      cut ? `cut at ${place(cut.location)}: ${detail(cut.dropped)}` : 'no cut explains it',
    ]);
  const hint = missed.length > rows.length ? ' (--format json lists them all)' : '';
  return rows.length > 0 ? ['', title + hint, ...indented(table(rows))] : [];
}

/** A summary that fits a screen. */
export function toText(result: Result): string {
  const lines = [
    ...loadErrorLines(result),
    ...projectWarningLines(result),
    ...table([...standingRows(result), ...overviewRows(result)]),
    ...entryLines(result),
    ...changeLines(result),
    ...policyLines(result),
    ...missedEdgeLines('Missed edges', explainedMisses(result)),
    ...widestSites(result),
    ...cutsByReason(result.cuts),
  ];
  return `${lines.join('\n')}\n`;
}
