import { InputError } from '../../frontend/input-error.ts';
import { JsonFile, isJsonObject } from '../../frontend/syntax/json.ts';
import { didYouMean } from '../../tuner/config/index.ts';

const POLICY_KINDS = ['never-call', 'never-generated'] as const;

/** `function` must never be called; or, for `never-generated`, never with generated code as that argument. */
export interface Policy {
  readonly name: string;
  readonly kind: (typeof POLICY_KINDS)[number];
  /** A built-in by its path, such as `document.write`; or a function of the program's, as `name` or `file#name`. */
  readonly function: string;
  /** Counts from 0. */
  readonly argument?: number;
}

/** What a policy file holds. */
export interface PolicyFile {
  readonly formatVersion?: 1;
  readonly policies: readonly (Omit<Policy, 'name'> & { readonly name?: string })[];
}

type Place = (...keys: (string | number)[]) => string;

function checkKeys(value: object, known: readonly string[], place: Place): void {
  const stranger = Object.keys(value).find((key) => !known.includes(key));
  if (stranger === undefined) return;
  const hint = didYouMean(stranger, known) || `; the keys are ${known.join(', ')}`;
  throw new InputError(`${place(stranger)}: unknown key ${JSON.stringify(stranger)}${hint}`);
}

function checkPolicy(value: unknown, place: Place): Policy {
  const fail = (key: string, what: string): never => {
    throw new InputError(`${place(key)}: ${key} must be ${what}`);
  };
  if (!isJsonObject(value)) throw new InputError(`${place()}: a policy must be an object`);
  checkKeys(value, ['name', 'kind', 'function', 'argument', 'description'], place);
  const { name, function: target, argument } = value;
  const kind = POLICY_KINDS.find((each) => each === value.kind) ?? fail('kind', '"never-call" or "never-generated"');
  if (typeof target !== 'string' || !/[^#.\s]$/.test(target)) return fail('function', 'a name, such as "alert"');
  if (name !== undefined && (typeof name !== 'string' || name === ''))
    return fail('name', 'a string that is not empty');
  if (kind === 'never-call') {
    if (argument !== undefined) fail('argument', 'left out of a "never-call" policy');
    return { name: name ?? `${kind} ${target}`, kind, function: target };
  }
  const position = argument ?? 0;
  if (typeof position !== 'number' || !Number.isInteger(position) || position < 0) {
    return fail('argument', 'a position, counted from 0');
  }
  return { name: name ?? `${kind} ${target}[${position}]`, kind, function: target, argument: position };
}

/** Takes the path of a policy file, or what such a file would hold. Throws an InputError that names the place. */
export function readPolicies(source: string | PolicyFile): Policy[] {
  const file = typeof source === 'string' ? new JsonFile(source) : undefined;
  const value: unknown = file ? file.value : source;
  const place: Place = (...keys) => file?.place(keys) ?? ['policy', ...keys].join('.');
  if (!isJsonObject(value)) throw new InputError(`${place()}: expected an object with the key "policies"`);
  checkKeys(value, ['formatVersion', 'description', 'policies'], place);
  if ((value.formatVersion ?? 1) !== 1) throw new InputError(`${place('formatVersion')}: formatVersion must be 1`);
  if (!Array.isArray(value.policies) || value.policies.length === 0) {
    throw new InputError(`${place('policies')}: policies must be a list that is not empty`);
  }
  const names = new Set<string>();
  return value.policies.map((each: unknown, index) => {
    const policy = checkPolicy(each, (...keys) => place('policies', index, ...keys));
    if (names.has(policy.name)) {
      throw new InputError(`${place('policies', index)}: two policies are named ${JSON.stringify(policy.name)}`);
    }
    names.add(policy.name);
    return policy;
  });
}
