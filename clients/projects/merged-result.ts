// One result for a project whose programs have each had a run.
import { metricsOf, rounded } from '../metrics.ts';
import { encloses } from '../places.ts';
import type { Location, Result } from '../result-schema.ts';
import type { PackedResult } from '../result.ts';
import { byLocation, groupedBy, mergedGraph, placeKey, union, type Renumbering } from './merged-graph.ts';

export const distinct = <T>(items: readonly T[]): T[] =>
  groupedBy(items, (item) => JSON.stringify(item)).map(([first]) => first);

/** Tells whether a run has reached the code at a place. */
export function reachTest({
  functions,
  unreached = [],
}: Pick<Result, 'functions' | 'unreached'>): (at: Location) => boolean {
  const byFile = <T>(items: readonly T[], fileOf: (item: T) => string): Map<string, T[]> =>
    new Map(groupedBy(items, fileOf).map((group) => [fileOf(group[0]), group]));
  const bodies = byFile(functions, ({ location }) => location?.file ?? '');
  const dead = byFile(unreached, ({ file }) => file);
  return (at) =>
    !!bodies.get(at.file)?.findLast(({ location }) => encloses(location!, at))?.reachable &&
    !dead.get(at.file)?.some((range) => encloses(range, at));
}

function mergedUnreached(parts: readonly PackedResult[]): Location[] {
  const tests = parts.map(reachTest);
  const ranges = parts.flatMap(({ unreached = [] }) => unreached).filter((at) => !tests.some((reaches) => reaches(at)));
  return distinct(ranges).sort((a, b) => byLocation({ location: a }, { location: b }));
}

function mergedMeets(parts: readonly PackedResult[], functionIds: Renumbering, siteIds: Renumbering): Partial<Result> {
  if (!parts.some(({ meets }) => meets)) return {};
  const sets = parts.map(({ functionSets = [] }, part) =>
    functionSets.map((set) => set.map((id) => functionIds[part][id])),
  );
  const functionSets = sets.flat();
  const meets = parts.flatMap(({ meets = [] }, part) => {
    const first = sets.slice(0, part).flat().length;
    return meets.map((meet) => ({
      callSite: siteIds[part][meet.callSite],
      allowed: first + meet.allowed,
      removed: first + meet.removed,
    }));
  });
  const joined = (positions: readonly number[]): number =>
    positions.length === 1 ? positions[0] : functionSets.push(union(positions.map((each) => functionSets[each]))) - 1;
  const merged = groupedBy(meets, ({ callSite }) => String(callSite)).map((group) => ({
    callSite: group[0].callSite,
    allowed: joined(group.map(({ allowed }) => allowed)),
    removed: joined(group.map(({ removed }) => removed)),
  }));
  return { meets: merged.sort((a, b) => a.callSite - b.callSite), functionSets };
}

function mergedWrites(parts: readonly PackedResult[]): Partial<Result> {
  if (!parts.some(({ writes }) => writes)) return {};
  const origins = groupedBy(
    parts.flatMap(({ origins = [] }) => origins),
    ({ key }) => key,
  ).map(([first]) => first);
  const positions = new Map(origins.map(({ key }, position) => [key, position]));
  const writes = parts.flatMap(({ writes = [], origins: own = [] }) => {
    const moved = (list: readonly number[]): number[] => list.map((each) => positions.get(own[each].key)!);
    return writes.map((write) => ({ ...write, objects: moved(write.objects), values: moved(write.values) }));
  });
  const merged = groupedBy(writes, ({ key }) => key).map((group) => ({
    ...group[0],
    objects: union(group.map(({ objects }) => objects)),
    values: union(group.map(({ values }) => values)),
  }));
  return { writes: merged.sort(byLocation), origins };
}

/** A policy holds if every run is sound, none violates it, and one has its function. */
function mergedPolicies(parts: readonly PackedResult[], sound: boolean): Partial<Result> {
  const lists = parts.flatMap(({ policies }) => (policies ? [policies] : []));
  if (lists.length === 0) return {};
  const policies = lists[0].map((_, index) => {
    const verdicts = lists.map((list) => list[index]);
    const [violated, holding] = ['violated', 'holds'].map((word) => verdicts.find(({ verdict }) => verdict === word));
    if (violated) return { ...violated, violations: distinct(verdicts.flatMap(({ violations }) => violations)) };
    if (!holding || sound) return holding ?? verdicts[0];
    return { ...holding, verdict: 'unknown' as const, reason: 'no violation was found, but the result is not sound' };
  });
  return { policies };
}

function mergedChoice(parts: readonly PackedResult[]): Partial<Result['config']> {
  const choices = parts.flatMap(({ config: { choice }, host }) => (choice ? { ...choice, host } : []));
  if (choices.length === 0) return {};
  const words = (key: 'analysis' | 'reason', separator: string): string =>
    choices.every((choice) => choice[key] === choices[0][key])
      ? choices[0][key]
      : distinct(choices.map((choice) => `${choice[key]} (${choice.host})`)).join(separator);
  return { choice: { analysis: words('analysis', ', '), reason: words('reason', '; ') } };
}

/** `config` is that of the whole. Blocks and times are summed over the runs. */
export function mergedResult(parts: readonly PackedResult[], config: Result['config']): PackedResult {
  const { graph, functionIds, siteIds } = mergedGraph(parts);
  const sum = (of: (part: PackedResult) => number): number =>
    rounded(
      parts.reduce((total, part) => total + of(part), 0),
      3,
    );
  const sound = parts.every((part) => part.sound);
  const warnings = distinct(parts.flatMap(({ warnings = [] }) => warnings));
  const cuts = groupedBy(
    parts.flatMap((part) => part.cuts),
    (cut) => `${placeKey(cut.location)} ${cut.reason} ${cut.dropped}`,
  );
  const loadErrors = distinct(parts.flatMap((part) => part.loadErrors ?? []));
  return {
    ...parts[0],
    ...(loadErrors.length > 0 && { loadErrors }),
    status: parts.every(({ status }) => status === 'complete') ? 'complete' : 'partial',
    sound,
    ...(parts.some(({ widened }) => widened) && { widened: true }),
    entries: distinct(parts.flatMap(({ entries = [] }) => entries)),
    ...(warnings.length > 0 && { warnings }),
    config: { ...config, ...mergedChoice(parts) },
    metrics: metricsOf(graph, {
      reachableBlocks: sum(({ metrics }) => metrics.reachableBlocks),
      totalBlocks: sum(({ metrics }) => metrics.totalBlocks),
    }),
    timings: {
      ...parts[0].timings,
      frontend: sum(({ timings }) => timings.frontend),
      preAnalysis: sum(({ timings }) => timings.preAnalysis),
      mainAnalysis: sum(({ timings }) => timings.mainAnalysis),
      total: sum(({ timings }) => timings.total),
    },
    cuts: cuts.map(([first]) => first).sort(byLocation),
    files: groupedBy(
      parts.flatMap(({ files }) => files),
      ({ name }) => name,
    )
      .map(([first]) => first)
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
    ...(parts.some(({ unreached }) => unreached) && { unreached: mergedUnreached(parts) }),
    ...mergedMeets(parts, functionIds, siteIds),
    ...mergedPolicies(parts, sound),
    ...mergedWrites(parts),
    ...graph,
  };
}
