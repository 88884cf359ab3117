// Reads config files that are programs, such as vite.config.ts, without running them.
import { dirname, resolve } from 'node:path';
import { StaticFiles } from './static/files.ts';
import { callValue } from './static/library.ts';
import { ImportedCall, StaticFunction, StaticObject, UNKNOWN } from './static/values.ts';
import { alternatives, combine, copyMembers, memberOf, oneOf, type StaticValue } from './static/values.ts';

export { Choice, Imported, ImportedCall, Pattern, StaticFunction, StaticObject, Unknown } from './static/values.ts';
export { alternatives, fromJson, isOpaque, toJson, type StaticValue } from './static/values.ts';

export interface StaticOptions {
  /** Where the tool is started. By default that is the file's folder. */
  readonly cwd?: string;
  /** The variables of `process.env` that are known. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** What the tool calls a config with that is a function. By default that is not known. */
  readonly args?: readonly StaticValue[];
}

/** What a file exports, by name; `module.exports` is `default`. Throws an InputError if it cannot be read or parsed. */
export function readStaticExports(path: string, { cwd, env = {} }: StaticOptions = {}): StaticValue {
  const file = resolve(path);
  return new StaticFiles(cwd ?? dirname(file), env).exportsOf(file).import;
}

/** A function gives its result, and a plug-in that wraps a config gives that config, to which it may have added. */
function configIn(value: StaticValue, args: readonly StaticValue[], depth: number): StaticValue {
  return combine([value], ([config]) => {
    if (depth > 20) return UNKNOWN;
    if (config instanceof StaticFunction) return configIn(callValue(config, args), args, depth + 1);
    if (Array.isArray(config)) return config.map((each) => configIn(each, args, depth + 10));
    if (!(config instanceof ImportedCall)) return config;
    const wrapped = new StaticObject();
    for (const argument of config.args.toReversed()) copyMembers(wrapped, configIn(argument, args, depth + 1));
    wrapped.rest ??= UNKNOWN;
    return wrapped;
  });
}

/** The config that a file exports. Throws an InputError if the file cannot be read or parsed. */
export const readStaticConfig = (path: string, options: StaticOptions = {}): StaticValue =>
  configIn(memberOf(readStaticExports(path, options), 'default'), options.args ?? [UNKNOWN, UNKNOWN], 0);

/** All that `keys` may lead to, through every alternative and every element of the arrays on the way and at the end. */
export function staticAt(value: StaticValue, ...keys: string[]): StaticValue[] {
  const found = new Set([value]);
  for (const each of found) for (const part of Array.isArray(each) ? each : alternatives(each)) found.add(part);
  const leaves = [...found].filter(
    (each) => each !== undefined && !Array.isArray(each) && alternatives(each)[0] === each,
  );
  if (keys.length === 0) return leaves;
  const members = leaves.flatMap((owner) => (typeof owner === 'object' ? [memberOf(owner, keys[0])] : []));
  return staticAt(members, ...keys.slice(1));
}

export const staticStrings = (value: StaticValue, ...keys: string[]): string[] =>
  staticAt(value, ...keys).filter((each) => typeof each === 'string');

/** The calls of imported functions there, such as those in a list of plug-ins. */
export const staticCalls = (value: StaticValue, ...keys: string[]): ImportedCall[] =>
  staticAt(value, ...keys).filter((each) => each instanceof ImportedCall);

/** The members that the objects there may have. */
export function staticMembers(value: StaticValue, ...keys: string[]): Map<string, StaticValue> {
  const members = new Map<string, StaticValue>();
  for (const object of staticAt(value, ...keys).filter((each) => each instanceof StaticObject))
    for (const [key, member] of object.members)
      members.set(key, members.has(key) ? oneOf([members.get(key), member]) : member);
  return members;
}
