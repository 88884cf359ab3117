import type { Labels } from '../baseline/domains/labels.ts';
import type { EdgeKind, Observations } from '../baseline/observations.ts';
import type { Restriction } from '../baseline/restriction.ts';
import type { Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Hints } from '../preanalysis/hints.ts';
import { functionOrigin } from '../preanalysis/origins.ts';

/** More functions in one place are likely the flood that ended the run. */
const MAX_FUNCTIONS = 8;

/** Restricts nothing, and keeps what the baseline learns, in case it does not finish. */
export class HintRecorder implements Restriction {
  readonly onEmpty = 'stop';
  readonly #properties = new Map<string, Set<string>>();

  learn(name: string, objects: Labels): void {
    const origins = new Set(objects.flatMap(({ fn }) => (fn?.role === 'source' ? functionOrigin(fn) : [])));
    if (origins.size > MAX_FUNCTIONS) return;
    for (const origin of origins) {
      this.#properties.set(name, (this.#properties.get(name) ?? new Set<string>()).add(origin));
    }
  }

  hints(observations: Observations): Hints {
    const edges = new Map<string, Map<string, EdgeKind>>();
    for (const [site, callees] of observations.edges) {
      if (callees.size > MAX_FUNCTIONS) continue;
      edges.set(site.key, new Map([...callees].map(([fn, kind]) => [functionOrigin(fn), kind])));
    }
    return { properties: this.#properties, edges };
  }

  callees(_site: Site, callees: Labels): Labels {
    return callees;
  }

  property(_site: Site, _name: string | undefined, objects: Labels): Labels {
    return objects;
  }

  result(_site: Site, objects: Labels): Labels {
    return objects;
  }

  variable(_site: Site, _variable: Variable, objects: Labels): Labels {
    return objects;
  }

  admits(): boolean {
    return true;
  }

  allows(): boolean {
    return true;
  }
}
