import { isJsonObject, JsonFile } from '../../frontend/syntax/json.ts';
import { checkedData } from './checked-data.ts';
import { ANY_DOMAIN, mergedDomains } from './domain-names.ts';
import { FLOW_TYPES, isAtLeast } from './flow-types.ts';
import { groupsOf } from './groups.ts';
import type { FlowFacts, Signature } from './report.ts';
import { fits } from './rule-book.ts';

interface Addressed {
  readonly domains?: readonly string[] | null;
}

/** One entry for each key, in the order of the keys, with the domains of all. */
function summarized<Entry extends object>(entries: readonly (Entry & Addressed)[]): (Entry & { domains?: string[] })[] {
  const keyOf = (entry: Entry): string => JSON.stringify({ ...entry, domains: undefined });
  const sorted = entries.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : +(keyOf(a) > keyOf(b))));
  return groupsOf(sorted, keyOf).map((group) => {
    const domains = mergedDomains(group.map((entry) => entry.domains));
    return { ...(JSON.parse(keyOf(group[0])) as Entry), ...(domains && { domains }) };
  });
}

export function signatureOf({ flows, apis }: Pick<FlowFacts, 'flows' | 'apis'>): Signature {
  const entries = flows.flatMap(({ source, types, sink, domains }) =>
    types.map((type) => ({ source: source.kind, type, sink: sink.kind, domains })),
  );
  return {
    formatVersion: 1,
    flows: summarized<Omit<Signature['flows'][number], 'domains'>>(entries),
    apis: summarized<Omit<Signature['apis'][number], 'domains'>>(
      apis.map(({ kind, name, domains }) => ({ kind, name, domains })),
    ),
  };
}

/** Only `*` approves an unknown domain: no other pattern is sure to fit it. */
const covers = (pattern: string, domain: string): boolean =>
  domain === ANY_DOMAIN ? pattern === domain : fits(pattern, domain);

function beyond<Entry extends Addressed>(entry: Entry, approvals: readonly Addressed[]): Entry[] {
  if (approvals.length === 0) return [entry];
  const patterns = approvals.flatMap(({ domains }) => domains ?? []);
  const domains = entry.domains?.filter((domain) => !patterns.some((pattern) => covers(pattern, domain))) ?? [];
  return domains.length > 0 ? [{ ...entry, domains }] : [];
}

/** To approve a flow is also to approve the weaker ones between its source and its sink. */
export function unapprovedIn({ flows, apis }: Signature, approved: Signature): Signature {
  return {
    formatVersion: 1,
    flows: flows.flatMap((flow) =>
      beyond(
        flow,
        approved.flows.filter(
          ({ source, type, sink }) => source === flow.source && sink === flow.sink && isAtLeast(type, flow.type),
        ),
      ),
    ),
    apis: apis.flatMap((api) =>
      beyond(
        api,
        approved.apis.filter(({ kind, name }) => kind === api.kind && fits(name, api.name)),
      ),
    ),
  };
}

const name = { type: 'string', minLength: 1 };

const entriesOf = (properties: object): object => ({
  type: 'array',
  items: {
    type: 'object',
    properties: { ...properties, domains: { type: 'array', items: name } },
    required: Object.keys(properties),
    additionalProperties: false,
  },
});

const signatureSchema = {
  type: 'object',
  properties: {
    formatVersion: { const: 1 },
    description: { type: 'string' },
    flows: entriesOf({ source: name, type: { enum: FLOW_TYPES }, sink: name }),
    apis: entriesOf({ kind: name, name }),
  },
  required: ['flows', 'apis'],
  additionalProperties: false,
};

/** Takes a signature, or the path of a file that holds one or a whole report. Throws an InputError that names the place. */
export function readSignature(source: string | Signature): Signature {
  const data = typeof source === 'string' ? new JsonFile(source).value : source;
  if (!isJsonObject(data) || !('signature' in data))
    return checkedData<Signature>(source, signatureSchema, 'expect').data;
  const schema = { type: 'object', properties: { signature: signatureSchema } };
  return checkedData<{ signature: Signature }>(source, schema, 'expect').data.signature;
}
