import type { CallWatcher } from '../../baseline/call-watcher.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Realm } from '../../models/templates.ts';
import type { Run } from '../../tuner/run.ts';
import { bySite, type Wording } from '../call-graph.ts';
import type { Result } from '../result-schema.ts';
import type { Policy } from './policy-file.ts';
import { targetOf, type Target } from './targets.ts';

export type Verdict = NonNullable<Result['policies']>[number];

interface Watch {
  readonly policy: Policy;
  readonly target: Target;
  readonly violations: Set<Site | undefined>;
}

/** Collects the calls that break policies, whichever analysis runs. */
export class PolicyWatcher implements CallWatcher {
  readonly watches: readonly Watch[];
  readonly names: readonly string[];
  readonly #byCallee = new Map<IRFunction, Watch[]>();

  constructor(policies: readonly Policy[], realm: Realm) {
    this.watches = policies.map((policy) => ({
      policy,
      target: targetOf(policy.function, realm),
      violations: new Set(),
    }));
    this.names = [...new Set(this.watches.map(({ target }) => target.lastName))].sort();
  }

  wants(callee: IRFunction): boolean {
    return this.#watchesOf(callee).length > 0;
  }

  saw(site: Site | undefined, callee: IRFunction, mayBeGenerated: (position: number) => boolean): void {
    for (const watch of this.#watchesOf(callee)) note(watch, site, mayBeGenerated);
  }

  sawByName(site: Site | undefined, name: string, mayBeGenerated: (position: number) => boolean): void {
    for (const watch of this.watches) if (watch.target.lastName === name) note(watch, site, mayBeGenerated);
  }

  #watchesOf(callee: IRFunction): Watch[] {
    let watches = this.#byCallee.get(callee);
    if (!watches) this.#byCallee.set(callee, (watches = this.watches.filter(({ target }) => target.includes(callee))));
    return watches;
  }
}

function note({ policy, violations }: Watch, site: Site | undefined, mayBeGenerated: (at: number) => boolean): void {
  if (policy.argument === undefined || mayBeGenerated(policy.argument)) violations.add(site);
}

/** What `Cooperation.watcher` takes. */
export const policyWatcher = (policies: readonly Policy[] | undefined): ((realm: Realm) => CallWatcher) | undefined =>
  policies && ((realm): CallWatcher => new PolicyWatcher(policies, realm));

/** A call in evaluated text is placed where that text is evaluated. */
function inFile(site: Site | undefined): Site | undefined {
  return site?.file.evaluatedAt ? inFile(site.file.evaluatedAt) : site;
}

/** Undefined unless the run was given policies. */
export function verdictsOf(
  { observations, program, sound, status }: Pick<Run, 'observations' | 'program' | 'sound' | 'status'>,
  { locate }: Wording,
): Verdict[] | undefined {
  if (!(observations.watcher instanceof PolicyWatcher)) return undefined;
  return observations.watcher.watches.map(({ policy, target, violations }): Verdict => {
    const exists = target.isBuiltin || program.files.some((file) => file.functions.some((fn) => target.includes(fn)));
    const sites = [...new Set([...violations].map(inFile))].flatMap((site) => site ?? []).sort(bySite);
    const places = { ...policy, violations: sites.flatMap((site) => locate(site) ?? []) };
    if (!exists)
      return {
        ...policy,
        violations: [],
        verdict: 'unknown',
        reason: 'neither the host nor the program has that function',
      };
    if (violations.size > 0) return { ...places, verdict: 'violated' };
    if (sound) return { ...places, verdict: 'holds' };
    const reason = `no violation was found, but the result is ${status === 'partial' ? 'partial' : 'not sound'}`;
    return { ...places, verdict: 'unknown', reason };
  });
}
