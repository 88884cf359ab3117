import type * as AjvModule from 'ajv';
import { InputError } from '../../frontend/input-error.ts';
import { lazyRequire } from '../../frontend/lazy-require.ts';
import { configSchema, dottedKeys, type ConfigInput, type SchemaNode } from './schema.ts';
import { didYouMean } from './suggest.ts';

/** Names where the value that `keys` lead to was written. */
export type Place = (keys: readonly (string | number)[]) => string;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  boolean: 'true or false',
  integer: 'a whole number',
  number: 'a number',
  string: 'a string',
  object: 'an object',
  array: 'a list',
  null: 'null',
};

const show = (value: unknown): string => (typeof value === 'number' ? String(value) : JSON.stringify(value));

const alternatives = (words: readonly string[]): string => words.join(', ').replace(/, (?!.*, )/, ' or ');

function expectation({ keyword, params, message }: AjvModule.ErrorObject, schema: SchemaNode): string {
  if (schema.enum) return `be ${alternatives(schema.enum.map(show))}`;
  if (schema.examples) return `be of the form ${alternatives(schema.examples.map(show))}`;
  switch (keyword) {
    case 'type':
      return `be ${alternatives([schema.type ?? []].flat().map((type) => TYPE_NAMES[type]))}`;
    case 'const':
      return `be ${show(schema.const)}`;
    case 'minimum':
      return `be at least ${params.limit}`;
    case 'maximum':
      return `be at most ${params.limit}`;
    case 'exclusiveMinimum':
      return `be more than ${params.limit}`;
    case 'minLength':
      return 'be a name';
    default:
      return message?.replace(/^must /, '') ?? 'match the schema';
  }
}

function describe(error: AjvModule.ErrorObject, place: Place): string {
  const steps = error.instancePath.split('/').slice(1);
  const keys = steps.map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  const schema = error.parentSchema as SchemaNode;
  if (error.keyword === 'additionalProperties') {
    const path = [...keys, String(error.params.additionalProperty)];
    const [key, known] = [path.join('.'), dottedKeys(configSchema).map(([name]) => name)];
    const hint = known.includes(key)
      ? `; in JSON, nest it: { "${key.replace('.', '": { "')}": ... } }`
      : didYouMean(key, known) || `; the keys are ${Object.keys(schema.properties ?? {}).join(', ')}`;
    return `${place(path)}: unknown key ${show(key)}${hint}`;
  }
  const words = (schema.enum ?? schema.examples ?? []).filter((word) => typeof word === 'string');
  const hint = typeof error.data === 'string' ? didYouMean(error.data, words) : '';
  const owner = keys.length > 0 ? keys.join('.') : 'a config';
  const subject = error.propertyName === undefined ? owner : `a key of ${owner}`;
  return `${place(keys)}: ${subject} must ${expectation(error, schema)}, not ${show(error.data)}${hint}`;
}

/** Checks configs against the schema. Loading ajv and compiling the schema wait for the first one. */
export class Validator {
  #validate: AjvModule.ValidateFunction<ConfigInput> | undefined;

  check(value: unknown, place: Place): ConfigInput {
    if (!this.#validate) {
      const { Ajv } = lazyRequire('ajv') as typeof AjvModule;
      const ajv = new Ajv({
        allErrors: true,
        verbose: true,
        allowUnionTypes: true,
        meta: false,
        validateSchema: false,
      });
      this.#validate = ajv.compile<ConfigInput>(configSchema);
    }
    if (this.#validate(value)) return value;
    // A key of the wrong form is reported twice, and only the other error says what the form is.
    const errors = this.#validate.errors?.filter(({ keyword }) => keyword !== 'propertyNames');
    const messages = new Set(errors?.map((error) => describe(error, place)));
    throw new InputError([...messages].join('\n'));
  }
}
