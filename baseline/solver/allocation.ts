import type { Family, Label, Traits } from '../domains/labels.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Frame } from '../semantics/frame.ts';
import { Context } from '../sensitivities/sensitivity.ts';
import { MAX_LABELS } from '../../configs/thresholds.ts';
import { sensitivityOf, type SolverSettings } from './settings.ts';
import type { Summary } from './summary.ts';

/** Names the objects that the code of one region makes. */
export class Allocation {
  /** Where each recent label is made. */
  readonly birthplaces = new Map<Label, Partition>();
  readonly #labels = new Map<Family, Map<string, Label>>();
  readonly #heapContexts = new Map<Label, Context>();

  constructor(private readonly settings: SolverSettings) {}

  /** For the frame's current step. The frame is that of the summary, or inlined into it. */
  labelFor({ partition, step, fn }: Frame, summary: Summary, traits: Traits, tag: string): Label {
    return partition.remember(step ?? fn, tag, () => {
      const { labelling, recency } = this.settings;
      const shared = this.#summaryLabel(labelling.family(step ?? fn, tag, traits), partition, summary);
      if (!recency) return shared;
      const recent = labelling.recent(shared);
      this.birthplaces.set(recent, partition);
      return recent;
    });
  }

  readonly heapContextOf = (object: Label): Context => this.#heapContexts.get(object) ?? Context.EMPTY;

  #summaryLabel(family: Family, partition: Partition, { context, frame }: Summary): Label {
    const sensitivity = sensitivityOf(this.settings, frame.fn);
    let labels = this.#labels.get(family);
    if (!labels) this.#labels.set(family, (labels = new Map<string, Label>()));
    const heapContext = sensitivity.allocate(context, family.traits.constructedBy !== undefined);
    let key = `${partition.path}|${heapContext.key}`;
    if (sensitivity.limits && !labels.has(key) && labels.size >= MAX_LABELS) key = '';
    let label = labels.get(key);
    if (label) return label;
    labels.set(key, (label = this.settings.labelling.summary(family)));
    this.#heapContexts.set(label, heapContext);
    return label;
  }
}
