import { readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import type { Primitive } from '../frontend/ir/instructions.ts';
import type { ModelObject } from '../frontend/model-objects.ts';
import { packagePath } from '../frontend/package-root.ts';
import type { Host } from '../frontend/program.ts';
import { digestOf } from '../frontend/staging/freshness.ts';
import { hostModels } from './host/index.ts';
import { ModelLibrary } from './library.ts';
import type { ObjectTemplate, PropertyTemplate, Realm, ValueTemplate } from './templates.ts';

/** The generated part of a host, over which the hand-written models are laid. */
export interface HostSurface {
  template(name: string): ObjectTemplate | undefined;
  readonly globals: ReadonlyMap<string, PropertyTemplate>;
  readonly globalPrototype?: string;
}

/** Changes whenever one of the host's models does. */
export function modelsDigest(host: Host): string {
  const { files, generated = '' } = hostModels(host);
  return digestOf(generated, ...modelPaths(files).map((path) => readFileSync(path)));
}

export function createRealm(host: Host): Realm {
  const surface = hostModels(host);
  return layRealm(readModels(surface.files), surface);
}

function modelPaths(hostFiles: readonly string[]): string[] {
  const root = packagePath();
  const languageFiles = ['ecmascript', 'ecmascript/newer', 'runtime'].flatMap((name) => {
    const folder = join(root, 'models', name);
    const files = readdirSync(folder).filter((file) => file.endsWith('.js'));
    return files.sort().map((file) => join(folder, file));
  });
  return [...languageFiles, ...hostFiles];
}

/** The models of the language, and the given ones of a host. */
export function readModels(hostFiles: readonly string[]): ModelLibrary {
  const root = packagePath();
  return new ModelLibrary(
    modelPaths(hostFiles).map((path) => ({
      name: relative(root, path).replaceAll(sep, '/'),
      text: readFileSync(path, 'utf8'),
    })),
  );
}

export const layRealm = (library: ModelLibrary, surface: HostSurface): Realm => new LayeredRealm(library, surface);

const GLOBAL = 'globalThis';
const PROTOTYPE_SUFFIX = '.prototype';

const SEEN_THROUGH = new Map<string, 'call' | 'apply'>([
  ['Function.prototype.call', 'call'],
  ['Function.prototype.apply', 'apply'],
]);

const CLASS_OF_SHAPE: Readonly<Record<ModelObject['shape'], string>> = {
  object: 'Object',
  extension: 'Object',
  array: 'Array',
  function: 'Function',
  symbol: 'Symbol',
};

const builtin = (name: string): ValueTemplate => [{ kind: 'builtin', name }];
const constant = (value: Primitive): ValueTemplate => [{ kind: 'constant', value }];

const hidden = (value: ValueTemplate, writable = true, configurable = true): PropertyTemplate => ({
  value,
  writable,
  enumerable: false,
  configurable,
});

class LayeredRealm implements Realm {
  readonly #templates = new Map<string, ObjectTemplate | undefined>();

  constructor(
    private readonly library: ModelLibrary,
    private readonly surface: HostSurface,
  ) {}

  template(name: string): ObjectTemplate | undefined {
    if (!this.#templates.has(name)) this.#templates.set(name, this.#build(name));
    return this.#templates.get(name);
  }

  #build(name: string): ObjectTemplate | undefined {
    const layers = this.library.layers(name);
    const generated = this.surface.template(name);
    if (layers.length === 0) return generated;

    const given = <Key extends keyof ModelObject>(key: Key): ModelObject[Key] | undefined =>
      layers.findLast((layer) => layer[key] !== undefined)?.[key];
    const [{ shape }] = layers;
    const shapeClass = CLASS_OF_SHAPE[shape];
    const hostPrototype = name === GLOBAL ? this.surface.globalPrototype : undefined;
    const properties = this.#impliedProperties(layers[0], generated);
    for (const layer of layers) for (const [key, property] of layer.properties) properties.set(key, property);

    return {
      name,
      class: given('class') ?? (shapeClass === 'Object' ? generated?.class : undefined) ?? shapeClass,
      prototype: given('prototype') ?? generated?.prototype ?? builtin(hostPrototype ?? shapeClass + PROTOTYPE_SUFFIX),
      singleton: given('singleton') ?? generated?.singleton ?? true,
      extensible: given('extensible'),
      code: SEEN_THROUGH.get(name) ?? given('code') ?? generated?.code,
      keys: () => [...new Set([...(generated?.keys() ?? []), ...properties.keys()])],
      property: (key) => properties.get(key) ?? generated?.property(key),
      numeric: given('numeric') ?? generated?.numeric,
      other: given('other') ?? generated?.other,
      slots: {
        ...(shape === 'symbol' && { description: constant(name) }),
        ...generated?.slots,
        ...Object.fromEntries(layers.flatMap((layer) => [...(layer.slots ?? [])])),
      },
    };
  }

  /** The properties that a declaration gets without writing them. */
  #impliedProperties(
    { name, code }: ModelObject,
    generated: ObjectTemplate | undefined,
  ): Map<string, PropertyTemplate> {
    if (name === GLOBAL) {
      const declared = [...this.library.globals].map((global) => [global, hidden(builtin(global))] as const);
      return new Map([...this.surface.globals, ...declared]);
    }
    const properties = new Map<string, PropertyTemplate>();
    if (code) {
      properties.set('length', hidden(constant(code.length), false));
      properties.set('name', hidden(constant(code.name), false));
      const prototype = name + PROTOTYPE_SUFFIX;
      if (code.construction !== 'none' && !generated?.property('prototype') && this.#exists(prototype)) {
        properties.set('prototype', hidden(builtin(prototype), false, false));
      }
    }
    if (name.endsWith(PROTOTYPE_SUFFIX) && !generated?.property('constructor')) {
      const owner = name.slice(0, -PROTOTYPE_SUFFIX.length);
      if (this.#exists(owner)) properties.set('constructor', hidden(builtin(owner)));
    }
    return properties;
  }

  #exists(name: string): boolean {
    return this.library.mentions(name) || this.library.layers(name).length > 0 || !!this.surface.template(name);
  }
}
