import { extname } from 'node:path';
import type * as Toml from 'smol-toml';
import type * as Yaml from 'yaml';
import { InputError, displayPath } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { readDataText } from '../syntax/decode.ts';
import { JsonFile } from '../syntax/json.ts';
import { fromJson, readStaticConfig, staticAt, staticMembers, type StaticValue } from '../syntax/static-value.ts';
import type { KeyPath } from './conventions/tool.ts';

/** Tags such as CloudFormation's `!Ref` are passed over. */
const parseYaml = (text: string): unknown =>
  (lazyRequire('yaml') as typeof Yaml).parse(text, { logLevel: 'error', merge: true, uniqueKeys: false });

const parseToml = (text: string): unknown => (lazyRequire('smol-toml') as typeof Toml).parse(text);

const DATA_PARSERS = new Map([
  ['.yml', parseYaml],
  ['.yaml', parseYaml],
  ['.toml', parseToml],
]);

/** A config in any of the usual formats. One that is a program is not run. Throws an InputError. */
export function readToolConfig(path: string, cwd?: string, args?: readonly unknown[]): StaticValue {
  const parse = DATA_PARSERS.get(extname(path));
  try {
    if (parse) return fromJson(parse(readDataText(path)));
    if (/\.jsonc?$/.test(path)) return fromJson(new JsonFile(path).value);
    return readStaticConfig(path, { cwd, args: args?.map(fromJson) });
  } catch (error) {
    if (error instanceof InputError || !(parse || error instanceof RangeError)) throw error;
    throw new InputError(`${displayPath(path)}: ${(error as Error).message.split('\n')[0]}`);
  }
}

/** What the keys lead to, one value for each member that a `*` stands for. Arrays at the end stay whole. */
export function groupsAt(config: StaticValue, keys: KeyPath): StaticValue[] {
  const step = (value: StaticValue, key: string): StaticValue[] => {
    const members = staticMembers(value);
    return key === '*' ? [...members.values()] : members.has(key) ? [members.get(key)] : [];
  };
  const names = keys.split('.').filter(Boolean);
  return names.reduce<StaticValue[]>((values, key) => values.flatMap((value) => step(value, key)), [config]);
}

export const leavesAt = (config: StaticValue, keys: KeyPath): StaticValue[] => staticAt(groupsAt(config, keys));

export const textsAt = (config: StaticValue, paths: readonly KeyPath[]): string[] =>
  paths.flatMap((keys) => leavesAt(config, keys)).filter((value) => typeof value === 'string');
