import type * as AjvModule from 'ajv';
import { InputError } from '../../frontend/input-error.ts';
import { lazyRequire } from '../../frontend/lazy-require.ts';
import { JsonFile } from '../../frontend/syntax/json.ts';
import { didYouMean } from '../../tuner/config/index.ts';

type Keys = readonly (string | number)[];

export interface Checked<Data> {
  readonly data: Data;
  /** Throws an InputError that names the place to which the keys lead. */
  readonly fail: (keys: Keys, problem: string) => never;
}

function explain({ keyword, params, message, instancePath, parentSchema }: AjvModule.ErrorObject): [Keys, string] {
  const keys = instancePath
    .split('/')
    .slice(1)
    .map((step) => (/^\d+$/.test(step) ? Number(step) : step));
  if (keyword === 'additionalProperties') {
    const [key, known] = [String(params.additionalProperty), Object.keys(parentSchema?.properties as object)];
    const hint = didYouMean(key, known) || `; the keys are ${known.join(', ')}`;
    return [[...keys, key], `unknown key ${JSON.stringify(key)}${hint}`];
  }
  const allowed = (params.allowedValues ?? (keyword === 'const' && [params.allowedValue])) as unknown[] | false;
  const demand = allowed ? `must be ${allowed.map((value) => JSON.stringify(value)).join(' or ')}` : message;
  return [keys, `${keys.join('.') || 'the top level'} ${demand}`];
}

/** Reads a JSON file, or takes what it would hold, and checks that against the schema. `what` names data without a file. */
export function checkedData<Data>(source: unknown, schema: object, what: string): Checked<Data> {
  const file = typeof source === 'string' ? new JsonFile(source) : undefined;
  const data = file ? file.value : source;
  const fail = (keys: Keys, problem: string): never => {
    throw new InputError(`${file?.place(keys) ?? what}: ${problem}`);
  };
  const { Ajv } = lazyRequire('ajv') as typeof AjvModule;
  const ajv = new Ajv({ verbose: true, allowUnionTypes: true, meta: false, validateSchema: false });
  if (!ajv.validate(schema, data)) fail(...explain(ajv.errors![0]));
  return { data: data as Data, fail };
}
