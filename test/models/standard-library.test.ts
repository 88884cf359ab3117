import { runInNewContext } from 'node:vm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import { findFold } from '../../models/folds.ts';
import { hostModels } from '../../models/host/index.ts';
import { INTRINSICS } from '../../models/intrinsics.ts';
import { createRealm, readModels } from '../../models/realm.ts';
import type { ObjectTemplate, ValueTemplate } from '../../models/templates.ts';

const realm = createRealm('none');

/** Later versions of Node have more than the models do, and differ in details. */
const isModelledVersion = process.versions.node.startsWith('20.');

/** What V8 adds to a fresh context besides the language, and accidents of how it defines WebAssembly. */
const isIgnored = (path: string): boolean =>
  /^globalThis\.console$|^globalThis\.WebAssembly\.\w+\.(arguments|caller|prototype)$/.test(path);

const keyName = (key: string | symbol): string =>
  typeof key === 'string' ? key : `@@${key.description?.slice('Symbol.'.length)}`;

function isConstructor(value: object): boolean {
  try {
    Reflect.construct(Object, [], value as new () => unknown);
    return true;
  } catch {
    return false;
  }
}

/** Walks the real objects and the templates side by side. */
class Comparison {
  readonly differences: string[] = [];
  readonly paired = new Map<unknown, string>();

  value(path: string, real: unknown, [atom, ...others]: ValueTemplate): void {
    if (others.length > 0 || atom.kind === 'any') this.differences.push(`${path} is not one value`);
    else if (atom.kind === 'constant') this.#same(path, real, atom.value);
    else if (typeof real === 'symbol') this.#same(path, real.description, atom.name);
    else if (this.paired.has(real)) this.#same(`${path} identity`, this.paired.get(real), atom.name);
    else this.#object(path, real as object, atom.name);
  }

  #object(path: string, real: object, name: string): void {
    this.paired.set(real, name);
    const template = realm.template(name);
    if (!template) return void this.differences.push(`${path} names the missing ${name}`);
    this.#same(`${path} callable`, typeof real === 'function', template.code !== undefined);
    if (typeof template.code === 'object' && !path.includes('WebAssembly')) {
      this.#same(`${path} constructs`, isConstructor(real), template.code.construction !== 'none');
    }
    const keys = Reflect.ownKeys(real);
    for (const key of keys) this.#property(`${path}.${keyName(key)}`, real, key, template);
    if (name === 'globalThis') return;
    const extra = template
      .keys()
      .filter((key) => !keys.map(keyName).includes(key) && !template.property(key)?.optional);
    this.#same(`${path} extra keys`, '', extra.join());
    this.value(`${path}.[[Prototype]]`, Object.getPrototypeOf(real), template.prototype);
  }

  #property(path: string, owner: object, key: string | symbol, template: ObjectTemplate): void {
    if (isIgnored(path)) return;
    const real = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    const model = template.property(keyName(key));
    if (!model) return void this.differences.push(`${path} is missing`);
    for (const attribute of ['writable', 'enumerable', 'configurable'] as const) {
      this.#same(`${path} ${attribute}`, real[attribute] ?? false, model[attribute]);
    }
    this.#same(`${path} is data`, 'value' in real, model.value !== undefined);
    if (model.value) return this.value(path, real.value, model.value);
    for (const half of ['get', 'set'] as const) {
      this.#same(`${path} has ${half}`, real[half] !== undefined, model[half] !== undefined);
    }
  }

  #same(what: string, real: unknown, model: unknown): void {
    if (!Object.is(real, model))
      this.differences.push(`${what}: ${String(real)} in Node, ${String(model)} in the model`);
  }
}

const HIDDEN_OBJECTS = {
  ArrayIteratorPrototype: '[].keys()',
  StringIteratorPrototype: '""[Symbol.iterator]()',
  MapIteratorPrototype: 'new Map().keys()',
  SetIteratorPrototype: 'new Set().keys()',
  RegExpStringIteratorPrototype: '"".matchAll(/a/g)',
};

test('the templates have the names, kinds, lengths and attributes of the real globals', () => {
  const context = runInNewContext('globalThis') as typeof globalThis;
  const comparison = new Comparison();
  comparison.value('globalThis', context, [{ kind: 'builtin', name: 'globalThis' }]);
  for (const [name, instance] of Object.entries(HIDDEN_OBJECTS)) {
    comparison.value(name, Object.getPrototypeOf(context.eval(instance)), [{ kind: 'builtin', name }]);
  }
  if (isModelledVersion) assert.equal(comparison.differences, []);
  assert.ok(comparison.paired.size > 500);
});

test('every built-in, intrinsic and fold that the models of the language name exists', () => {
  const missing = new Set<string>();
  const check = (fn: IRFunction): void => {
    for (const step of fn.code().blocks.flatMap((block) => block.instructions)) {
      if (step.op === 'closure') check(step.fn);
      if (step.op === 'builtin' && !realm.template(step.name)) missing.add(step.name);
      if (step.op !== 'intrinsic') continue;
      if (!Object.hasOwn(INTRINSICS, step.name)) missing.add(`$${step.name}`);
      if (step.name === 'fold' && !findFold(step.literal)) missing.add(`fold ${step.literal}`);
    }
  };
  const names = readModels([]).names();
  for (const name of names) {
    const code = realm.template(name)?.code;
    if (typeof code === 'object') check(code);
  }
  assert.ok(names.length > 800);
  assert.equal([...missing], []);
});

for (const host of ['none', 'node', 'browser', 'extension'] as const) {
  test(`no name is declared twice under the host ${host}`, () => {
    const library = readModels(hostModels(host).files);
    for (const name of library.names()) assert.ok(library.layers(name).length > 0, name);
  });
}

test.run();
