import type { Annotation } from '../../baseline/monitors/dependences/graph.ts';
import type { Host } from '../../frontend/program.ts';
import type { Assurance } from '../assurance.ts';
import type { Location, Result } from '../result-schema.ts';
import type { FlowType } from './flow-types.ts';

/** A source, a sink or a sensitive API, where the program uses it. */
export interface Endpoint {
  /** As the rule calls it, such as `url` or `html`. */
  readonly kind: string;
  /** The property or function, such as `Location.hash`. */
  readonly name: string;
  readonly location: Location;
}

export interface WitnessStep {
  readonly location: Location;
  /** The weakest edge on the way from the step before. Null in the first. */
  readonly edge: Annotation | null;
  /** The start of the code there. */
  readonly code: string;
}

export interface Flow {
  readonly source: Endpoint;
  readonly sink: Endpoint;
  /** The strongest types that it has: two, if neither is stronger than the other. */
  readonly types: FlowType[];
  /** Where the sink may send it. Null if the sink has no address. */
  readonly domains: string[] | null;
  /** One path from the source to the sink, of the first type. */
  readonly witness: WitnessStep[];
}

export interface ApiUse extends Endpoint {
  readonly domains: string[] | null;
}

/** What a program does with sensitive data, without the places. */
export interface Signature {
  readonly formatVersion: 1;
  readonly flows: {
    readonly source: string;
    readonly type: FlowType;
    readonly sink: string;
    readonly domains?: string[];
  }[];
  readonly apis: { readonly kind: string; readonly name: string; readonly domains?: string[] }[];
}

export interface FlowFacts {
  readonly host: Host;
  /** The flow types that were looked for. */
  readonly types: FlowType[];
  /** In the order of their sinks. */
  readonly flows: Flow[];
  /** Each sink and sensitive API that is reached, whatever it is given. */
  readonly apis: ApiUse[];
}

export interface FlowReport extends Assurance, Omit<FlowFacts, 'host'> {
  /** Null if the run was stopped before it had read its entries. */
  readonly host: Host | null;
  readonly signature: Signature;
  /** With `policy`: the verdicts. */
  readonly policies?: Result['policies'];
  /** With `expect`: the part of the signature that is not approved. */
  readonly unapproved?: Signature;
}
