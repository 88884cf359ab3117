import type { FromSchema } from 'json-schema-to-ts';
import { EDGE_KINDS } from '../baseline/observations.ts';
import { HOSTS, choiceSchema, settingsSchema } from '../tuner/config/schema.ts';

/** An object that has exactly these properties. */
const record = <const Properties extends object>(
  properties: Properties,
): {
  type: 'object';
  additionalProperties: false;
  properties: Properties;
  required: (keyof Properties & string)[];
} => ({
  type: 'object',
  additionalProperties: false,
  properties,
  required: Object.keys(properties) as (keyof Properties & string)[],
});

/** A record that may have these properties too. */
const extended = <const Base extends { properties: object }, const Optional extends object>(
  base: Base,
  optional: Optional,
): Omit<Base, 'properties'> & { properties: Base['properties'] & Optional } => ({
  ...base,
  properties: { ...base.properties, ...optional },
});

const count = { type: 'integer', minimum: 0 } as const;
const amount = { type: 'number', minimum: 0 } as const;
const flag = { type: 'boolean' } as const;
const text = { type: 'string' } as const;
const optionalId = { type: ['integer', 'null'] } as const;

/** Lines and columns count from 1, and the end is exclusive. The file is relative to `root`. */
const range = record({ file: text, line: count, column: count, endLine: count, endColumn: count });

/** `original` is where a source map says that the code came from. */
const location = extended(range, { original: range });

/** Null for code in evaluated text, which has no place in a file. */
const optionalLocation = { anyOf: [location, { type: 'null' }] } as const;

const functionSchema = record({
  id: count,
  name: text,
  location: optionalLocation,
  topLevel: flag,
  /** The host runs it without a call: the top level of an entry, or a page's handler attribute. */
  entry: flag,
  reachable: flag,
});

const callSiteSchema = record({
  id: count,
  location,
  function: optionalId,
  callees: { type: 'array', items: count },
  /** It calls a built-in, and so is resolved even without callees. */
  builtin: flag,
});

const edgeSchema = record({
  from: optionalId,
  to: count,
  kind: { enum: EDGE_KINDS },
  /** Null unless the edge is among the callees of a call site. */
  callSite: optionalId,
  location: optionalLocation,
});

const fileSchema = extended(record({ name: text, endLine: count, endColumn: count }), {
  /** The dependency that it belongs to. */
  package: text,
  /** Why the source map that it names is not used. */
  sourceMapProblem: text,
});

/** What a contour did at a call site. `allowed` and `removed` are positions in `functionSets`. */
const meetSchema = record({ callSite: count, allowed: count, removed: count });

/** `calls` names the exports that a platform calls, or has `*` for all. */
const entrySchema = extended(record({ file: text, host: { enum: HOSTS }, reason: text }), {
  calls: { type: 'array', items: text },
});

const warningSchema = record({ kind: { enum: ['not-installed', 'tool-chain'] }, message: text });

const cutSchema = record({ location: optionalLocation, reason: text, dropped: text });

/** `entry` is a file. Unless it is `certain`, a host's model or a cut may be to blame, and the result is not sound. */
const loadErrorSchema = record({
  entry: text,
  location: optionalLocation,
  error: { type: ['string', 'null'] },
  message: text,
  certain: flag,
});

const share = { type: 'number', minimum: 0, maximum: 1 } as const;

const countsSchema = record({
  callSites: count,
  meanCallees: amount,
  maxCallees: count,
  monomorphicShare: amount,
  unresolvedCallSites: count,
  reachableFunctions: count,
  totalFunctions: count,
  reachableBlocks: count,
  totalBlocks: count,
});

/** The shares are measured against recorded runs, and are there only if some were given. */
const metricsSchema = extended(countsSchema, { edgeRecall: share, sitePrecision: share, functionRecall: share });

/** `cut` is a position in `cuts`, or null if none explains the miss. */
const missedEdgeSchema = record({ site: location, callee: location, name: text, cut: optionalId });

/** What the recorded runs have, and what the result lacks of it. `sites` counts those that precision is a mean over. */
const againstSchema = record({
  files: { type: 'array', items: text },
  edges: count,
  sites: count,
  functions: count,
  missedEdges: { type: 'array', items: missedEdgeSchema },
  missedFunctions: { type: 'array', items: record({ location, name: text }) },
});

/** The objects made at one place, or a built-in. A `key` is the same in every analysis of a program. */
const originSchema = record({ key: text, name: text, location: optionalLocation });

/** `objects` and `values` are positions in `origins`. `property` is null if it is computed. */
const writeSchema = record({
  key: text,
  location: optionalLocation,
  property: { type: ['string', 'null'] },
  objects: { type: 'array', items: count },
  values: { type: 'array', items: count },
});

/** `holds` is said only of a sound result. `brokenBy` is the addition to a stage with which it was first violated. */
const verdictSchema = extended(
  record({
    name: text,
    kind: { enum: ['never-call', 'never-generated'] },
    function: text,
    verdict: { enum: ['holds', 'violated', 'unknown'] },
    violations: { type: 'array', items: location },
  }),
  { argument: count, reason: text, brokenBy: text },
);

/** What one addition to a stage has changed. Numbers are ids of `functions`, but in `to` a position in `targets`. */
const changeSchema = record({
  addition: text,
  newEdges: count,
  /** The sites that have gained edges. In a flood thousands gain the same, so the lists are kept apart. */
  sites: { type: 'array', items: record({ location: optionalLocation, from: optionalId, to: count, inBase: flag }) },
  targets: { type: 'array', items: { type: 'array', items: count } },
  /** The functions that have become reachable. */
  functions: { type: 'array', items: count },
  policies: { type: 'array', items: record({ name: text, from: text, to: text }) },
});

const timingsSchema = record({
  frontend: amount,
  preAnalysis: amount,
  mainAnalysis: amount,
  total: amount,
  peakMegabytes: amount,
});

const costly = { name: text, location: optionalLocation, steps: count } as const;

const profileSchema = record({
  analysis: text,
  steps: count,
  functions: { type: 'array', items: record({ ...costly, exactSteps: count, contexts: count }) },
  contexts: { type: 'array', items: record({ ...costly, context: text }) },
  largeSets: {
    type: 'array',
    items: record({ location: optionalLocation, step: count, size: count, members: { type: 'array', items: text } }),
  },
});

const { budget } = settingsSchema.properties;

/** A run has a number for its memory, even if its config left that to the machine. */
const budgetOfRun = {
  ...budget,
  properties: { ...budget.properties, megabytes: { type: 'number', exclusiveMinimum: 0 } },
  required: ['megabytes'],
} as const;

const alwaysPresent = record({
  formatVersion: { const: 1 },
  status: { enum: ['complete', 'partial'] },
  sound: flag,
  /** Null if the run was stopped before it could say. */
  host: { enum: [...HOSTS, null] },
  root: text,
  config: {
    ...settingsSchema,
    properties: { ...settingsSchema.properties, budget: budgetOfRun, choice: choiceSchema },
  },
  metrics: metricsSchema,
  timings: timingsSchema,
  cuts: { type: 'array', items: cutSchema },
  files: { type: 'array', items: fileSchema },
  functions: { type: 'array', items: functionSchema },
  callSites: { type: 'array', items: callSiteSchema },
  edges: { type: 'array', items: edgeSchema },
});

/** The JSON result. An `id` is a position in its list. */
export const resultSchema = {
  ...alwaysPresent,
  properties: {
    ...alwaysPresent.properties,
    /** Present if an entry cannot finish loading. */
    loadErrors: { type: 'array', items: loadErrorSchema },
    /** Present if the baseline was flooding and widened to its contour, so that the call graph is the contour's. */
    widened: { const: true },
    /** What was run, each in its host. `host` is that of the first. */
    entries: { type: 'array', items: entrySchema },
    warnings: { type: 'array', items: warningSchema },
    /** The code that is not reached, in functions that are. */
    unreached: { type: 'array', items: location },
    meets: { type: 'array', items: meetSchema },
    functionSets: { type: 'array', items: { type: 'array', items: count } },
    against: againstSchema,
    policies: { type: 'array', items: verdictSchema },
    changes: { type: 'array', items: changeSchema },
    writes: { type: 'array', items: writeSchema },
    origins: { type: 'array', items: originSchema },
    profile: { type: 'array', items: profileSchema },
  },
} as const;

export type Profile = FromSchema<typeof profileSchema>;
export type Choice = FromSchema<typeof choiceSchema>;
export type Result = FromSchema<typeof resultSchema>;
export type Location = FromSchema<typeof location>;
export type ResultFile = FromSchema<typeof fileSchema>;
export type ResultFunction = FromSchema<typeof functionSchema>;
export type CallSite = FromSchema<typeof callSiteSchema>;
export type Edge = FromSchema<typeof edgeSchema>;
export type ResultCut = FromSchema<typeof cutSchema>;
export type LoadError = FromSchema<typeof loadErrorSchema>;
export type MissedEdge = FromSchema<typeof missedEdgeSchema>;
export type ResultWrite = FromSchema<typeof writeSchema>;
export type ResultOrigin = FromSchema<typeof originSchema>;
export type Change = FromSchema<typeof changeSchema>;
export type Metrics = FromSchema<typeof metricsSchema>;
export type Timings = FromSchema<typeof timingsSchema>;
