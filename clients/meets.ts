import type { IRFunction } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Run } from '../tuner/run.ts';
import { bySite, sourceFunctions } from './call-graph.ts';
import type { Result } from './result-schema.ts';

type Meets = Required<Pick<Result, 'meets' | 'functionSets'>>;

/** Numbers each distinct set of functions. In a flood, thousands of sites have the same one. */
class FunctionSets {
  readonly lists: number[][] = [];
  readonly #byContent = new Map<string, number>();
  readonly #byIdentity = new Map<Iterable<string>, number>();

  constructor(private readonly ids: ReadonlyMap<string, number>) {}

  /** A saved contour may name functions in files that this run has not read. */
  numberOf(keys: Iterable<string>): number {
    let number = this.#byIdentity.get(keys);
    if (number !== undefined) return number;
    const list = [...keys].flatMap((key) => this.ids.get(key) ?? []).sort((a, b) => a - b);
    const content = list.join();
    number = this.#byContent.get(content) ?? this.lists.push(list) - 1;
    this.#byContent.set(content, number);
    this.#byIdentity.set(keys, number);
    return number;
  }
}

/** What may stand between a callee and its arguments. */
const BEFORE_ARGUMENTS = /^\s*(\?\.|\.(call|apply))?\s*\(/;

/** The contour meets `a.b` in `a.b()` when it is read, so a callee may be gone before the call. */
function removedCallees({ observations }: Run, calls: readonly Site[]): Map<Site, Set<IRFunction>> {
  const startOf = ({ file, start }: Site): string => `${start} ${file.name}`;
  const callsFrom = new Map<string, Site[]>();
  for (const call of calls) callsFrom.set(startOf(call), [call, ...(callsFrom.get(startOf(call)) ?? [])]);

  const removed = new Map<Site, Set<IRFunction>>();
  for (const [site, functions] of observations.cuts.removed) {
    const isCallee = BEFORE_ARGUMENTS.test(site.file.text.slice(site.end, site.end + 20));
    const around = isCallee ? callsFrom.get(startOf(site))?.find(({ end }) => end > site.end) : undefined;
    const call = observations.callSites.has(site) ? site : around;
    if (call) removed.set(call, new Set([...(removed.get(call) ?? []), ...functions]));
  }
  return removed;
}

/** What the contour allowed and removed at each call site. Undefined unless the baseline ran within one. */
export function meetsOf(run: Run): Meets | undefined {
  const { program, observations, contour, config } = run;
  if (!contour || !config.baseline || run.widened) return undefined;
  const sets = new FunctionSets(new Map(sourceFunctions(program, observations).map((fn, id) => [fn.key, id])));
  const calls = [...observations.callSites].filter((site) => site.file.kind === 'user').sort(bySite);
  const removed = removedCallees(run, calls);
  const meets = calls.map((site, callSite) => ({
    callSite,
    allowed: sets.numberOf(contour.callees.get(site.key) ?? []),
    removed: sets.numberOf([...(removed.get(site) ?? [])].map((fn) => fn.key)),
  }));
  return { meets, functionSets: sets.lists };
}
