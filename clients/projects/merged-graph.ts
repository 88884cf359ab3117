import type { CallGraph, Fan } from '../call-graph.ts';
import type { CallSite, Location, ResultFunction } from '../result-schema.ts';

export const placeKey = (at: Location | null): string =>
  at ? `${at.line}:${at.column}:${at.endLine}:${at.endColumn} ${at.file}` : '';

/** The order of results. What has no place comes first. */
export function byLocation({ location: a }: Pick<Fan, 'location'>, { location: b }: Pick<Fan, 'location'>): number {
  if (!a || !b) return Number(!b) - Number(!a);
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column || b.endLine - a.endLine || b.endColumn - a.endColumn;
}

export function groupedBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export const union = (lists: readonly (readonly number[])[]): number[] =>
  [...new Set(lists.flat())].sort((a, b) => a - b);

/** For each part, from its ids to those of the whole. */
export type Renumbering = readonly (readonly number[])[];

/** Joins what stands at the same place in several parts, and numbers it in the order of places. */
function joined<T extends ResultFunction | CallSite>(
  lists: readonly (readonly T[])[],
  kindOf: (item: T) => string,
): { groups: { item: T; part: number }[][]; ids: Renumbering } {
  const tagged = lists.flatMap((items, part) => {
    const seen = new Map<string, number>();
    return items.map((item) => {
      // Within one part, two that share a place are still two.
      const place = `${item.location ? placeKey(item.location) : part} ${kindOf(item)}`;
      seen.set(place, (seen.get(place) ?? 0) + 1);
      return { item, part, key: `${place} ${seen.get(place)}` };
    });
  });
  const groups = groupedBy(tagged, ({ key }) => key).sort(([a], [b]) => byLocation(a.item, b.item));
  const ids = lists.map((items) => new Array<number>(items.length));
  groups.forEach((group, id) => group.forEach(({ item, part }) => (ids[part][item.id] = id)));
  return { groups, ids };
}

function mergedFans(parts: readonly CallGraph[], functionIds: Renumbering, siteIds: Renumbering): Fan[] {
  const fans = parts.flatMap((graph, part) => {
    // Sites that share their targets go on doing so.
    const known = new Map<Fan['targets'], Fan['targets']>();
    return graph.fans.map(({ from, callSite, location, targets }): Fan => {
      if (!known.has(targets))
        known.set(
          targets,
          targets.map(({ to, kind }) => ({ to: functionIds[part][to], kind })),
        );
      return {
        from: from === null ? null : functionIds[part][from],
        targets: known.get(targets)!,
        callSite: callSite === null ? null : siteIds[part][callSite],
        location,
      };
    });
  });
  const merge = (group: readonly Fan[]): Fan => {
    const targets = new Map(group.flatMap((fan) => fan.targets).map((target) => [target.to, target]));
    const callSite = group.find((fan) => fan.callSite !== null)?.callSite ?? null;
    return { ...group[0], callSite, targets: [...targets.values()].sort((a, b) => a.to - b.to) };
  };
  return groupedBy(fans, ({ from, location }) => `${from} ${placeKey(location)}`)
    .map((group) => (group.length > 1 ? merge(group) : group[0]))
    .sort(byLocation);
}

/** The union of call graphs with one root. A file that several have read is there once. */
export function mergedGraph(parts: readonly CallGraph[]): {
  graph: CallGraph;
  functionIds: Renumbering;
  siteIds: Renumbering;
} {
  const all = joined(
    parts.map(({ functions }) => functions),
    ({ topLevel }) => String(topLevel),
  );
  const functions = all.groups.map((group, id) => ({
    ...group[0].item,
    id,
    entry: group.some(({ item }) => item.entry),
    reachable: group.some(({ item }) => item.reachable),
  }));
  const sites = joined(
    parts.map(({ callSites }) => callSites),
    () => '',
  );
  const callSites = sites.groups.map((group, id) => {
    const [{ item, part }] = group;
    return {
      ...item,
      id,
      function: item.function === null ? null : all.ids[part][item.function],
      callees: union(group.map((each) => each.item.callees.map((callee) => all.ids[each.part][callee]))),
      builtin: group.some((each) => each.item.builtin),
    };
  });
  const graph = { functions, callSites, fans: mergedFans(parts, all.ids, sites.ids) };
  return { graph, functionIds: all.ids, siteIds: sites.ids };
}
