/** One name or several. In each, `*` stands for any text. */
export type Names = string | readonly string[];

/** An argument by its position, the receiver as `this`, or a property of an argument, as in `1.body`. */
export type Selector = number | string;

/** A built-in by its name in the models, or a function of the program's, as `name` or `file#name`. */
interface Calls {
  readonly call?: Names;
  readonly function?: Names;
}

/** A call, or an assignment to a property of a built-in object, whose value then is the only argument. */
interface Operation {
  readonly object?: Names;
  readonly write?: Names;
  /** By default, all. */
  readonly arguments?: readonly Selector[];
  /** The URL, and then its base. */
  readonly address?: readonly Selector[];
}

export interface SourceRule extends Calls {
  readonly kind: string;
  readonly object?: Names;
  readonly read?: Names;
  /** Whether the object itself is a source where a built-in or a sink is given it. */
  readonly whole?: boolean;
  /** The position of the parameter that is the source, in place of the function's result. */
  readonly parameter?: number;
}

export interface SinkRule extends Calls, Operation {
  readonly kind: string;
  /** What the first argument has to be. */
  readonly key?: Names;
  /** The first argument of the built-in that has made the receiver. */
  readonly madeWith?: Names;
  readonly when?: 'text' | 'any-address';
}

export interface SanitizerRule extends Calls {
  readonly values?: 'not-text';
  /** The kinds of sink. By default, all. */
  readonly for?: Names;
}

export interface CarrierRule extends Operation {
  readonly call?: Names;
}

export interface StoreRule {
  readonly put: Names;
  /** The position of what `put` stores, if it takes no key. */
  readonly value?: number;
  readonly get?: Names;
  readonly object?: Names;
  /** By default, any property. */
  readonly read?: Names;
}

/** A property that holds the address of the page itself: all of it, or only the origin. */
export interface OwnAddressRule {
  readonly object: Names;
  readonly read: Names;
  readonly part: 'url' | 'origin';
}

export interface ApiRule {
  readonly kind: string;
  readonly call: Names;
}

/** The type of a rule in each section of a file. */
export interface RuleIn {
  sources: SourceRule;
  sinks: SinkRule;
  sanitizers: SanitizerRule;
  decoders: string;
  lookups: string;
  carriers: CarrierRule;
  stores: StoreRule;
  ownAddresses: OwnAddressRule;
  apis: ApiRule;
}

/** What a file of sources, sinks and sanitizers holds. */
export type FlowRules = { readonly formatVersion?: 1; readonly description?: string } & {
  readonly [Section in keyof RuleIn]?: readonly RuleIn[Section][];
};
