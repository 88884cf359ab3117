// The functions of ECMAScript and Node with which config files compute. None of them touches a file.
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Imported, ImportedCall, Pattern, StaticFunction, StaticObject, UNKNOWN, Unknown } from './values.ts';
import { alternatives, bounded, combine, copyMembers, elementsOf, fromJson, isOpaque, isPrimitive } from './values.ts';
import { memberOf, oneOf, toJson, truthOf, type StaticValue } from './values.ts';

type Operation = (...args: StaticValue[]) => StaticValue;

export function callValue(callee: StaticValue, args: readonly StaticValue[]): StaticValue {
  return combine([callee], ([fn]) => {
    if (fn instanceof StaticFunction) return fn.call(...args);
    if (fn instanceof ImportedCall) return new ImportedCall(fn.module, fn.name, [...fn.args, ...args]);
    if (!(fn instanceof Imported)) return UNKNOWN;
    // By a convention that all tools share, such a function only lends its argument a type.
    if (/^define\w*Config$/.test(fn.name) && args.length === 1) return args[0];
    if (/^merge(Config)?$/.test(fn.name) || /merge$/.test(fn.module))
      return args.reduce((base, addition) => merged(base, addition, 0), undefined);
    return new ImportedCall(fn.module, fn.name, args);
  });
}

function merged(base: StaticValue, addition: StaticValue, depth: number): StaticValue {
  return combine([base, addition], ([earlier, later]) => {
    if (Array.isArray(earlier) && Array.isArray(later)) return [...earlier, ...later];
    if (later === undefined) return earlier;
    const isObject = (value: StaticValue): boolean => value instanceof StaticObject || isOpaque(value);
    if (!isObject(earlier) || !isObject(later) || depth > 12) return later;
    const result = new StaticObject();
    copyMembers(result, earlier);
    const before = new Map(result.members);
    copyMembers(result, later);
    for (const [key, member] of later instanceof StaticObject ? later.members : [])
      if (before.has(key) && !isOpaque(member)) result.members.set(key, merged(before.get(key), member, depth + 1));
    return result;
  });
}

/** An operation on text, which has a result only if all of that is known and valid. */
const onText =
  (operation: (...texts: string[]) => StaticValue): Operation =>
  (...args) =>
    combine(args, (chosen) => {
      if (!chosen.every((each) => isPrimitive(each) || each instanceof URL))
        return chosen.find((each) => each instanceof Unknown) ?? UNKNOWN;
      try {
        return operation(...chosen.map(String));
      } catch {
        return UNKNOWN;
      }
    });

export const concatenate: Operation = onText((...texts) => texts.join(''));

const functions = (operations: Record<string, Operation>): [string, StaticValue][] =>
  Object.entries(operations).map(([name, operation]) => [name, new StaticFunction(operation)]);

export function openObject(members: Iterable<readonly [string, StaticValue]>): StaticObject {
  const object = new StaticObject(members);
  object.rest = UNKNOWN;
  return object;
}

const listing =
  (pick: (key: string, member: StaticValue) => StaticValue): Operation =>
  (value) =>
    combine([value], ([object]) =>
      object instanceof StaticObject
        ? [...[...object.members].map(([key, member]) => pick(key, member)), ...(object.rest ? [object.rest] : [])]
        : UNKNOWN,
    );

function fromEntries(entries: StaticValue): StaticValue {
  const object = new StaticObject();
  for (const entry of elementsOf(entries)) {
    const key = memberOf(entry, '0');
    if (typeof key === 'string') object.members.set(key, memberOf(entry, '1'));
    else object.rest = UNKNOWN;
  }
  return object;
}

function assign(target: StaticValue, ...sources: StaticValue[]): StaticValue {
  const result = target instanceof StaticObject ? target : new StaticObject();
  for (const source of result === target ? sources : [target, ...sources]) copyMembers(result, source);
  return result;
}

function stringify(value: StaticValue): StaticValue {
  return combine([value], ([chosen]) => {
    const data = toJson(chosen);
    return data instanceof Unknown ? (chosen instanceof Unknown ? chosen : data) : JSON.stringify(data);
  });
}

const newUrl = (): StaticValue => new StaticFunction(onText((url, base?: string) => new URL(url, base)));

export const globalsOf = (process: StaticObject): Map<string, StaticValue> =>
  new Map<string, StaticValue>([
    ['undefined', undefined],
    ['process', process],
    ['URL', newUrl()],
    ...functions({
      String: concatenate,
      Boolean: (value) => truthOf(value) ?? UNKNOWN,
      RegExp: onText((source, flags = '') => new Pattern(source, flags)),
    }),
    ['JSON', openObject(functions({ stringify, parse: onText((text) => fromJson(JSON.parse(text))) }))],
    ['Promise', openObject(functions({ resolve: (value) => value }))],
    [
      'Object',
      openObject(
        functions({
          assign,
          fromEntries,
          freeze: (value) => value,
          defineProperty: (target, key, descriptor) =>
            typeof key === 'string' && descriptor instanceof StaticObject
              ? assign(
                  target,
                  new StaticObject([
                    [key, descriptor.members.get('value') ?? callValue(descriptor.members.get('get'), [])],
                  ]),
                )
              : target,
          keys: listing((key) => key),
          values: listing((_, member) => member),
          entries: listing((key, member) => [key, member]),
        }),
      ),
    ],
  ]);

/** The exports of one of Node's modules, by its name without `node:`. */
export function nodeModule(
  name: string,
  cwd: string,
  process: StaticObject,
  require: StaticValue,
): StaticObject | undefined {
  if (name === 'process') return process;
  if (name === 'module') return openObject(functions({ createRequire: () => require }));
  if (name === 'url') {
    const conversions = {
      fileURLToPath: onText((url) => fileURLToPath(url)),
      pathToFileURL: onText((file) => pathToFileURL(path.resolve(cwd, file))),
    };
    return openObject([['URL', newUrl()], ...functions(conversions)]);
  }
  if (!/^(path(\/posix)?|pathe)$/.test(name)) return undefined;
  const exports = openObject([
    ['sep', path.sep],
    ...functions({
      resolve: onText((...parts) => path.resolve(cwd, ...parts)),
      join: onText((...parts) => path.join(...parts)),
      relative: onText((from, to) => path.relative(path.resolve(cwd, from), path.resolve(cwd, to))),
      normalize: onText((file) => path.normalize(file)),
      dirname: onText((file) => path.dirname(file)),
      extname: onText((file) => path.extname(file)),
      basename: onText((file, ending?: string) => path.basename(file, ending)),
    }),
  ]);
  exports.members.set('posix', exports);
  return exports;
}

const STRING_METHODS: Readonly<Record<string, Operation>> = {
  toString: concatenate,
  concat: concatenate,
  trim: onText((text) => text.trim()),
  toLowerCase: onText((text) => text.toLowerCase()),
  toUpperCase: onText((text) => text.toUpperCase()),
  includes: onText((text, part) => text.includes(part)),
  startsWith: onText((text, part) => text.startsWith(part)),
  endsWith: onText((text, part) => text.endsWith(part)),
  split: onText((text, separator) => text.split(separator)),
  replace: onText((text, part, replacement) => text.replace(part, replacement)),
  slice: onText((text, start = '0', end = 'Infinity') => text.slice(Number(start), Number(end))),
};

function arrayMethod(list: StaticValue[], name: string, args: readonly StaticValue[]): StaticValue {
  const results = (): StaticValue[] => list.map((element, index) => callValue(args[0], [element, index]));
  const flattened = (values: readonly StaticValue[]): StaticValue[] =>
    values.flatMap((value) => (alternatives(value).some(Array.isArray) ? alternatives(value).flat() : [value]));
  switch (name) {
    case 'push':
    case 'unshift':
      if (bounded(list) === list) list[name](...args);
      return UNKNOWN;
    case 'concat':
      return [...list, ...flattened(args)];
    case 'flat':
      return flattened(list);
    case 'map':
    case 'forEach':
      return results();
    case 'flatMap':
      return flattened(results());
    case 'filter':
      return list.flatMap((element) => {
        const kept = alternatives(element).filter((option) => truthOf(callValue(args[0], [option])) !== false);
        return kept.length > 0 ? [oneOf(kept)] : [];
      });
    case 'reduce':
      return [...args.slice(1, 2), ...list].reduce((sum, element) => callValue(args[0], [sum, element]));
    case 'includes':
      return list.includes(args[0]) || ([...list, ...args].every(isPrimitive) ? false : UNKNOWN);
    case 'join':
      return onText((separator, ...texts) => texts.join(separator))(args[0] ?? ',', ...list);
    default:
      return UNKNOWN;
  }
}

export function callMethod(receiver: StaticValue, name: string, args: readonly StaticValue[]): StaticValue {
  return combine([receiver], ([owner]) => {
    if (Array.isArray(owner)) return name === 'reduce' && owner.length === 0 ? args[1] : arrayMethod(owner, name, args);
    if ((typeof owner === 'string' || owner instanceof URL) && Object.hasOwn(STRING_METHODS, name))
      return STRING_METHODS[name](owner, ...args);
    return callValue(memberOf(owner, name), args);
  });
}
