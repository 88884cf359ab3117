import type { Label, Labels } from '../baseline/domains/labels.ts';
import type { Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { TracedFunction } from '../frontend/tracing/trace.ts';
import type { Recording } from '../preanalysis/traces/recording.ts';
import { Meet } from './meet.ts';

/** Meets only the labels that are not vouched for. */
function sparing(labels: Labels, isVouched: (label: Label) => boolean, meet: (others: Labels) => Labels): Labels {
  const others = labels.filter((label) => !isVouched(label));
  if (others.length === labels.length) return meet(labels);
  const kept = new Set(meet(others));
  return kept.size === others.length ? labels : labels.filter((label) => kept.has(label) || isVouched(label));
}

/**
 * The meet with a static contour that traces have been joined with. A trace says where a function was called, but not
 * how it got there, so no named property or variable is kept from holding a function that ran.
 */
export class JoinedMeet extends Meet {
  constructor(
    private readonly recordings: readonly Recording[],
    ...parts: ConstructorParameters<typeof Meet>
  ) {
    super(...parts);
  }

  override callees(site: Site, callees: Labels, name: string | undefined): Labels {
    const isVouched = (label: Label): boolean => this.#ran(label, (entry) => entry.unattributed ?? entry.topLevel);
    return sparing(callees, isVouched, (others) => super.callees(site, others, name));
  }

  override property(site: Site, name: string | undefined, objects: Labels): Labels {
    if (name === undefined) return super.property(site, name, objects);
    return sparing(
      objects,
      (label) => this.#ran(label),
      (others) => super.property(site, name, others),
    );
  }

  override variable(site: Site, variable: Variable, objects: Labels): Labels {
    return sparing(
      objects,
      (label) => this.#ran(label),
      (others) => super.variable(site, variable, others),
    );
  }

  #ran({ fn }: Label, test: (entry: TracedFunction) => boolean | undefined = () => true): boolean {
    if (fn?.role !== 'source') return false;
    return this.recordings.some((recording) => {
      const entry = recording.entryOf(fn);
      return entry && test(entry);
    });
  }
}
