import type { Host } from '../../frontend/program.ts';
import { packagePath } from '../../frontend/package-root.ts';
import { JsonFile } from '../../frontend/syntax/json.ts';
import { checkedData } from './checked-data.ts';
import type { FlowRules } from './rule-types.ts';

const name = { type: 'string', minLength: 1 };
const names = { type: ['string', 'array'], minLength: 1, minItems: 1, items: name };
const position = { type: 'integer', minimum: 0 };
const selector = { type: ['integer', 'string'], minimum: 0, pattern: '^(this|\\d+(\\.[^.]+)*)$' };
const selectors = { type: 'array', items: selector };

const listOf = (properties: object, required: readonly string[]): object => ({
  type: 'array',
  items: { type: 'object', properties, required, additionalProperties: false },
});

const rulesSchema = {
  type: 'object',
  properties: {
    formatVersion: { const: 1 },
    description: { type: 'string' },
    sources: listOf(
      {
        kind: name,
        object: names,
        read: names,
        whole: { type: 'boolean' },
        call: names,
        function: names,
        parameter: position,
      },
      ['kind'],
    ),
    sinks: listOf(
      {
        kind: name,
        object: names,
        write: names,
        call: names,
        function: names,
        arguments: selectors,
        address: selectors,
        key: names,
        madeWith: names,
        when: { enum: ['text', 'any-address'] },
      },
      ['kind'],
    ),
    sanitizers: listOf({ call: names, function: names, values: { const: 'not-text' }, for: names }, []),
    decoders: { type: 'array', items: name },
    lookups: { type: 'array', items: name },
    carriers: listOf({ object: names, write: names, call: names, arguments: selectors, address: selectors }, []),
    stores: listOf({ put: names, value: position, get: names, object: names, read: names }, ['put']),
    ownAddresses: listOf({ object: names, read: names, part: { enum: ['url', 'origin'] } }, ['object', 'read', 'part']),
    apis: listOf({ kind: name, call: names }, ['kind', 'call']),
  },
  additionalProperties: false,
};

/** The ways in which a rule of each section can say what it is about. */
const FORMS = {
  sources: [['object', 'read'], ['call'], ['function']],
  sinks: [['object', 'write'], ['call'], ['function']],
  sanitizers: [['call'], ['function'], ['values']],
  carriers: [['object', 'write'], ['call']],
} as const;

function problemOf(rule: object, forms: readonly (readonly string[])[]): string | undefined {
  const begun = forms.filter((keys) => keys.some((key) => key in rule));
  if (begun.length !== 1 || !begun[0].every((key) => key in rule))
    return `a rule needs exactly one of: ${forms.map((keys) => `"${keys.join('" with "')}"`).join('; ')}`;
  if ('parameter' in rule && !('function' in rule)) return '"parameter" goes only with "function"';
  return 'whole' in rule && !('object' in rule) ? '"whole" goes only with "object"' : undefined;
}

/** Takes the path of a file, or what such a file would hold. Throws an InputError that names the place. */
export function readRules(source: string | FlowRules): FlowRules {
  const { data, fail } = checkedData<FlowRules>(source, rulesSchema, 'rules');
  for (const [section, forms] of Object.entries(FORMS)) {
    data[section as keyof typeof FORMS]?.forEach((rule, index) => {
      const problem = problemOf(rule, forms);
      if (problem) fail([section, index], problem);
    });
  }
  return data;
}

const SHIPPED: Record<Host, readonly string[]> = {
  none: ['language'],
  node: ['language', 'web', 'node'],
  browser: ['language', 'web', 'dom', 'page'],
  extension: ['language', 'web', 'dom', 'extension'],
};

export const shippedRulePaths = (host: Host): string[] =>
  SHIPPED[host].map((set) => packagePath('configs', 'flows', `${set}.json`));

/** The tests check these files, which saves each run the time to load a validator. */
export const shippedRules = (host: Host): FlowRules[] =>
  shippedRulePaths(host).map((path) => new JsonFile(path).value as FlowRules);
