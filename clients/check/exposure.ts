import { isCall, type Visit } from '../../baseline/monitors/faults.ts';
import type { Observations } from '../../baseline/observations.ts';
import type { Block, IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';

const isInTry = ({ handler }: Block): boolean =>
  handler !== undefined && (handler.catches === true || isInTry(handler));

/** Whether the step reads the `catch` of a promise, so that the calls that lead up to it have a handler. */
const attachesHandler = ({ step }: Visit): boolean => step.op === 'get' && step.key === 'catch';

/** Tells whether an error at a site may pass every `catch` on some path of the call graph. */
export function exposureOf(
  visits: ReadonlyMap<Site, Visit[]>,
  { functions, edges }: Observations,
): (site: Site) => boolean {
  const chains = new Map<string, number>();
  const startOf = ({ file, start }: Site): string => `${file.name}:${start}`;
  for (const [site, steps] of visits) {
    if (steps.some(attachesHandler)) chains.set(startOf(site), Math.max(site.end, chains.get(startOf(site)) ?? 0));
  }
  const hasRejectionHandler = (site: Site): boolean =>
    site.end < (chains.get(startOf(site)) ?? 0) && (visits.get(site)?.some(({ step }) => isCall(step)) ?? false);
  const isGuarded = (site: Site): boolean => visits.get(site)?.every(({ block }) => isInTry(block)) ?? false;

  const exposed = new Set(functions);
  const callees = new Map<IRFunction | undefined, IRFunction[]>();
  const later: IRFunction[] = [];
  for (const [site, targets] of edges) {
    if (!callees.has(site.owner)) callees.set(site.owner, []);
    for (const [callee, kind] of targets) {
      if (callee !== site.owner) exposed.delete(callee);
      const rejects = kind === 'async' || kind === 'callback' || callee.flavor === 'async';
      if (rejects && hasRejectionHandler(site)) continue;
      if (kind === 'async') later.push(callee);
      else if (!isGuarded(site)) callees.get(site.owner)!.push(callee);
    }
  }
  for (const fn of [...later, ...(callees.get(undefined) ?? [])]) exposed.add(fn);
  for (const fn of exposed) for (const callee of callees.get(fn) ?? []) exposed.add(callee);
  return (site) => !isGuarded(site) && (!site.owner || exposed.has(site.owner));
}
