import { ARRAY_SUMMARIES } from './arrays.ts';
import { COLLECTION_SUMMARIES } from './collections.ts';
import { CONTROL_SUMMARIES } from './control.ts';
import { DATA_SUMMARIES, dataSummaryOf } from './data.ts';
import { EMITTER_SUMMARIES } from './emitters.ts';
import { FRAMEWORK_SUMMARIES } from './frameworks.ts';
import { HOST_SUMMARIES } from './hosts.ts';
import { OBJECT_SUMMARIES } from './objects.ts';
import type { Summary } from './sketch.ts';

const SUMMARIES = new Map(
  Object.entries({
    ...ARRAY_SUMMARIES,
    ...COLLECTION_SUMMARIES,
    ...CONTROL_SUMMARIES,
    ...DATA_SUMMARIES,
    ...EMITTER_SUMMARIES,
    ...FRAMEWORK_SUMMARIES,
    ...HOST_SUMMARIES,
    ...OBJECT_SUMMARIES,
  }),
);

/**
 * The models of the standard library spend most of their code on lengths, holes, attributes and the order of things, of
 * which this analysis knows nothing. A summary moves values as the model does, for a small part of the constraints.
 */
export const summaryOf = (name: string): Summary | undefined => SUMMARIES.get(name) ?? dataSummaryOf(name);

export const summarizedNames = (): string[] => [...SUMMARIES.keys()];
