import type { EdgeKind, Observations } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Run } from '../../tuner/run.ts';
import { bySite, functionName, locationOf, sourceFunctions } from '../call-graph.ts';
import type { Verdict } from '../policies/policy-watcher.ts';
import type { Change } from '../result-schema.ts';
import type { Extension } from './public-types.ts';

type Callees = ReadonlyMap<IRFunction, EdgeKind>;

/** What is known between two additions. */
export interface Snapshot {
  readonly observations: Observations;
  readonly verdicts: readonly Verdict[];
}

export interface Step {
  readonly label: string;
  readonly before: Snapshot;
  readonly after: Snapshot;
}

const NO_CALLEES: Callees = new Map();

/** In a flood thousands of sites share their callees, and so what they gain. */
function gains({ before, after }: Step): [Site, readonly IRFunction[]][] {
  const known = new Map<Callees, Map<Callees, IRFunction[]>>();
  const gained: [Site, IRFunction[]][] = [];
  for (const [site, now] of after.observations.edges) {
    const earlier = before.observations.edges.get(site) ?? NO_CALLEES;
    let byEarlier = known.get(now);
    if (!byEarlier) known.set(now, (byEarlier = new Map<Callees, IRFunction[]>()));
    let added = byEarlier.get(earlier);
    if (!added) byEarlier.set(earlier, (added = [...now.keys()].filter((fn) => !earlier.has(fn))));
    if (added.length > 0) gained.push([site, added]);
  }
  return gained.sort(([a], [b]) => bySite(a, b));
}

function changeOf(step: Step, idOf: (fn: IRFunction) => number | undefined): Change {
  const { label, before, after } = step;
  const idsOf = (functions: readonly IRFunction[]): number[] =>
    functions.flatMap((fn) => idOf(fn) ?? []).sort((a, b) => a - b);
  const numbers = new Map<readonly IRFunction[], number>();
  let newEdges = 0;
  const sites = gains(step).map(([site, added]) => {
    newEdges += added.length;
    if (!numbers.has(added)) numbers.set(added, numbers.size);
    const { owner } = site;
    const inBase = !!owner && before.observations.functions.has(owner);
    return { location: locationOf(site), from: (owner && idOf(owner)) ?? null, to: numbers.get(added)!, inBase };
  });
  const reached = [...after.observations.functions].filter((fn) => !before.observations.functions.has(fn));
  const policies = after.verdicts.flatMap(({ name, verdict, violations }, i) => {
    const earlier = before.verdicts[i];
    const isSame = earlier.verdict === verdict && violations.length <= earlier.violations.length;
    return isSame ? [] : { name, from: earlier.verdict, to: verdict };
  });
  const functions = idsOf(reached.filter(({ isTopLevel }) => !isTopLevel));
  return { addition: label, newEdges, sites, targets: [...numbers.keys()].map(idsOf), functions, policies };
}

/** What each step has added, with functions numbered as in the result of the run. */
export function changesOf(steps: readonly Step[], { program, observations }: Run): Change[] {
  const ids = new Map(sourceFunctions(program, observations).map(({ key }, id) => [key, id]));
  return steps.map((step) => changeOf(step, ({ key }) => ids.get(key)));
}

/** The same without a result, and so with a list of just the functions that are mentioned. */
export function changesAlone(steps: readonly Step[]): Pick<Extension, 'changes' | 'functions'> {
  const ids = new Map<IRFunction, number>();
  const changes = steps.map((step) => changeOf(step, (fn) => ids.get(fn) ?? ids.set(fn, ids.size).size - 1));
  return {
    changes,
    functions: [...ids.keys()].map((fn) => ({ name: functionName(fn), location: locationOf(fn.site) })),
  };
}
