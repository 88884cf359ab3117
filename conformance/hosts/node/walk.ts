import { builtinModules, createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import type { Census, RealMember } from '../../../models/generator/census.ts';

const load = createRequire(import.meta.url);

/** `builtinModules` leaves out, or did so before Node 24, those that need the prefix. */
const PREFIXED_MODULES = ['test', 'test/reporters', 'sea', 'sqlite'];

/** Their keys are the machine's or the run's, and not Node's. */
const NOT_WALKED =
  /^node:(process\.(env|config|versions|std(in|out|err))|module\.(_cache|_pathCache|_extensions)|constants)$|^globalThis\.recordTouch/;
const KEYS_OF_FUNCTIONS = new Set<PropertyKey>(['length', 'name', 'arguments', 'caller', 'constructor']);
const SYMBOLS = ['iterator', 'asyncIterator', 'dispose', 'asyncDispose', 'toPrimitive'] as const;
const MAX_DEPTH = 4;

const isObject = (value: unknown): value is object => Object(value) === value;

const keyName = (key: string | symbol): string | undefined => {
  if (typeof key === 'string') return /^[a-z_$][\w$]*$/i.test(key) ? key : undefined;
  const name = SYMBOLS.find((candidate) => Reflect.get(Symbol, candidate) === key);
  return name && `@@${name}`;
};

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The members of the running Node's globals and core modules, and of the sample objects, by path. */
export function walkNode(samples: ReadonlyMap<string, object>): Census {
  return new Walk().census(samples);
}

class Walk {
  /** The shortest path to each object. */
  readonly #paths = new Map<object, string>();
  readonly #languageGlobals = new Set(runInNewContext('Object.getOwnPropertyNames(globalThis)') as string[]);
  readonly #language = new Set<unknown>();

  census(samples: ReadonlyMap<string, object>): Census {
    this.#languageGlobals.delete('console');
    for (const name of this.#languageGlobals) {
      const value = Reflect.get(globalThis, name) as { prototype?: unknown } | undefined;
      this.#language.add(value).add(value?.prototype);
    }
    const names = new Set([...builtinModules.map((name) => name.replace(/^node:/, '')), ...PREFIXED_MODULES]);
    // Loading `domain` changes the emitters, and the modules with an underscore are parts of others.
    for (const name of [...names].filter((candidate) => !/^(_|(domain|repl|sys)$)/.test(candidate)).sort())
      this.#name(
        attempt(() => load(`node:${name}`)),
        `node:${name}`,
      );
    this.#paths.set(globalThis, 'globalThis');
    // The map grows as this goes.
    for (const [object, path] of this.#paths) this.#nameMembers(object, path);

    const owners = [...[...this.#paths].map(([object, path]) => [path, object] as const), ...samples];
    return new Map(
      owners.filter(([path]) => !NOT_WALKED.test(path)).map(([path, object]) => [path, this.#members(object, path)]),
    );
  }

  #name(value: unknown, path: string): void {
    if (isObject(value) && !Array.isArray(value) && !this.#paths.has(value) && !this.#language.has(value))
      this.#paths.set(value, path);
  }

  #nameMembers(object: object, path: string): void {
    if (NOT_WALKED.test(path) || path.split('.').length > MAX_DEPTH || path.endsWith('.prototype')) return;
    for (const key of Object.getOwnPropertyNames(object).filter((name) => this.#isListed(object, name))) {
      const value = attempt(() => Reflect.get(object, key));
      const isInstance = typeof value === 'object' && key !== 'prototype' && isObject(value) && !this.#isPlain(value);
      if (!isInstance || object === globalThis) this.#name(value, `${path}.${key}`);
    }
  }

  #isPlain(object: object): boolean {
    return [null, Object.prototype].includes(Reflect.getPrototypeOf(object));
  }

  #isListed(object: object, key: string | symbol): boolean {
    if (!keyName(key) || (object === globalThis && this.#languageGlobals.has(key as string))) return false;
    // Every `function` has a prototype, but only that of a class has methods.
    if (key === 'prototype') return Reflect.ownKeys((Reflect.get(object, key) as object | undefined) ?? {}).length > 1;
    return typeof object === 'function' ? !KEYS_OF_FUNCTIONS.has(key) : key !== 'constructor';
  }

  /** With those of the prototypes that no path leads to. */
  #members(object: object, path: string): Map<string, RealMember> {
    const members = new Map<string, RealMember>();
    let holder: object | null = object;
    do {
      for (const key of Reflect.ownKeys(holder).filter((candidate) => this.#isListed(object, candidate))) {
        const descriptor = Reflect.getOwnPropertyDescriptor(holder, key)!;
        const isUnread = !('value' in descriptor) && path.endsWith('.prototype');
        const kind = isUnread
          ? 'unknown'
          : this.#kindOf(
              attempt(() => Reflect.get(object, key)),
              `${path}.${keyName(key)}`,
            );
        const enumerable = holder === object && !!descriptor.enumerable;
        if (!members.has(keyName(key)!)) members.set(keyName(key)!, { kinds: [kind], enumerable, optional: false });
      }
      holder = Reflect.getPrototypeOf(holder);
    } while (holder && !this.#paths.has(holder) && !this.#language.has(holder));
    return members;
  }

  #kindOf(value: unknown, path: string): string {
    if (!isObject(value)) return value === null ? 'null' : typeof value;
    const known = this.#paths.get(value);
    if (known && known !== path) return `=${known}`;
    if (typeof value === 'function') return 'function';
    const prototype = this.#paths.get(Reflect.getPrototypeOf(value) as object);
    return !known && prototype?.endsWith('.prototype') ? `=${prototype.replace(/\.prototype$/, '#')}` : 'object';
  }
}
