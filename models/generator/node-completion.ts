import { nodeModelFiles } from '../host/index.ts';
import { builtinShape, constantShape, FLAG, GLOBALS, type Shape, type SurfaceObject } from '../host/surface-format.ts';
import { propertyOf, templateOf } from '../host/surface.ts';
import { layRealm, readModels } from '../realm.ts';
import type { Realm } from '../templates.ts';
import type { SurfaceBuilder } from './builder.ts';
import { findProperty, templateAt, type Census, type RealMember } from './census.ts';
import { isPlainFunction } from './node-behaviour.ts';

const UNKNOWN = builtinShape('unknownObject');
const ANY_VALUE = ['undefined', constantShape(null), 'boolean', 'number', 'string', UNKNOWN];

const SHAPES_OF_KIND = new Map<string, readonly Shape[]>([
  ['null', [constantShape(null)]],
  ['symbol', [builtinShape('hostSymbol')]],
  ['unknown', ANY_VALUE],
  ['object', [UNKNOWN, builtinShape('unknownDataObject'), builtinShape('unknownDataArray')]],
]);

/** Adds to the generated surface what real versions of Node have and neither the declarations nor the models list. */
export class Completion {
  /** The methods that were added, by the built-in that has them. */
  readonly methods = new Map<string, string[]>();
  readonly #realm: Realm;

  constructor(
    private readonly builder: SurfaceBuilder,
    private readonly census: Census,
  ) {
    const globals = builder.defined(GLOBALS)?.properties ?? [];
    this.#realm = layRealm(readModels(nodeModelFiles()), {
      globals: new Map(globals.map((property) => [property[0], propertyOf(property)])),
      template(name) {
        const object = builder.defined(name);
        return object && templateOf(name, object);
      },
    });
  }

  complete(): void {
    for (const [path, members] of this.census) {
      const template = templateAt(this.#realm, path);
      const name = template?.name === 'globalThis' ? GLOBALS : template?.name;
      // What instances have goes to their prototype, so that the objects of subclasses have it too.
      const isInstance = path.endsWith('#');
      const holder = isInstance ? name?.replace(/#$/, '.prototype') : name;
      const object = holder && this.builder.defined(holder);
      if (!template || !object) continue;
      const owners = new Set([object, this.builder.defined(name!)!]);
      for (const [key, member] of members) {
        if (findProperty(this.#realm, template, key))
          for (const owner of owners) this.#allowAbsence(owner, path, key, member);
        else this.#add(holder, object, path, key, member);
      }
    }
  }

  #add(holder: string, object: SurfaceObject, path: string, key: string, member: RealMember): void {
    // One sample does not show what a field holds at other times, nor a prototype what its instances hold.
    const isField = /[#}]$|\.prototype$/.test(path) && !member.kinds.includes('function');
    const shapes = isField ? [...ANY_VALUE] : [];
    shapes.push(...member.kinds.flatMap((kind) => this.#shapesOf(kind, `${path}.${key}`, key)));
    const enumerable = member.enumerable && !isField ? FLAG.enumerable : '';
    (object.properties ??= []).push([key, FLAG.writable + FLAG.configurable + enumerable, ...new Set(shapes)]);
    this.#allowAbsence(object, path, key, member);
    if (member.kinds.includes('function')) this.methods.set(holder, [...(this.methods.get(holder) ?? []), key]);
  }

  #allowAbsence({ properties }: SurfaceObject, path: string, key: string, { optional, kinds }: RealMember): void {
    const property = properties?.find(([name]) => name === key);
    if (!property || property[1].includes(FLAG.accessor)) return;
    // Imports copy a module key by key. A key that may be absent would make the whole list uncertain, and mix all its values.
    const isExport = path.startsWith('node:') && !/#$|\.prototype$/.test(path) && property[1].includes(FLAG.enumerable);
    if (optional && isExport) property.push('undefined');
    else if (optional) property[1] += FLAG.optional;
    if (path.endsWith('.prototype')) return;
    const primitives = kinds.filter((kind) => /^(undefined|null|number|symbol)$/.test(kind));
    const isConstant = property.slice(2).some((shape) => /^(=-?\d|index)/.test(shape));
    const shapes = primitives.flatMap((kind) =>
      kind === 'number' && isConstant ? [] : this.#shapesOf(kind, path, key),
    );
    property.push(...shapes.filter((shape) => !property.includes(shape, 2)));
  }

  #shapesOf(kind: string, path: string, key: string): readonly Shape[] {
    if (kind === 'function') return [isPlainFunction(key) ? builtinShape('plainHostFunction') : UNKNOWN];
    if (kind.startsWith('=')) return [builtinShape(templateAt(this.#realm, kind.slice(1))?.name ?? 'unknownObject')];
    const members = kind === 'object' ? this.census.get(path) : undefined;
    if (!members || key === 'prototype') return SHAPES_OF_KIND.get(kind) ?? [kind];
    const object = this.builder.define(path, {});
    for (const [name, member] of members) this.#add(path, object, path, name, member);
    return [builtinShape(path)];
  }
}
