import { ts } from 'ts-morph';
import {
  builtinShape,
  constantShape,
  FLAG,
  type Shape,
  type SurfaceObjects,
  type SurfaceObject,
  type SurfaceProperty,
} from '../host/surface-format.ts';
import { isCount } from './behaviour.ts';
import { ClassTable, prototypeName, type HostClass } from './classes.ts';
import type { Declarations, Member } from './declarations.ts';
import type { Dialect } from './dialect.ts';
import { FunctionWriter } from './functions.ts';
import { DATA_SHAPES, expressionOf, shaped, type Outcome } from './outcomes.ts';
import { Stores } from './stores.ts';
import { ValueReader } from './values.ts';

/** The attributes of an ordinary property. */
export const PLAIN = FLAG.writable + FLAG.enumerable + FLAG.configurable;
export const HIDDEN = FLAG.writable + FLAG.configurable;
const ACCESSOR = FLAG.accessor + FLAG.enumerable + FLAG.configurable;

/**
 * The `on...` properties that have accessors of their own. The rest share one pair, so that an access with an unknown
 * key calls a few models rather than a hundred.
 */
const DISTINCT_HANDLERS = new Set(['onclick', 'onload', 'onerror']);

/** Collects the built-ins of one host. What it does is the same for all hosts. */
export class SurfaceBuilder {
  readonly classes: ClassTable;
  readonly stores: Stores;
  readonly values = new ValueReader(this);
  readonly #objects = new Map<string, SurfaceObject>();
  /** The types that have one built-in: constructors, modules, records. */
  readonly #names = new Map<ts.Type, string>();

  constructor(
    readonly declarations: Declarations,
    readonly dialect: Dialect,
  ) {
    this.classes = new ClassTable(declarations, dialect);
    this.stores = new Stores(dialect);
  }

  define(name: string, object: SurfaceObject): SurfaceObject {
    this.#objects.set(name, object);
    return object;
  }

  defined(name: string): SurfaceObject | undefined {
    return this.#objects.get(name);
  }

  entries(): Iterable<readonly [string, SurfaceObject]> {
    return this.#objects;
  }

  /** Call it once, when all is defined. */
  objects(): SurfaceObjects {
    this.stores.connect(this.#objects);
    return this.#objects;
  }

  /** Gives the one object of the type a name, unless it has one. Tells whether it did. */
  claim(name: string, type: ts.Type): boolean {
    if (this.#names.has(type)) return false;
    this.#names.set(type, name);
    this.classes.add(name, type);
    return true;
  }

  nameOf(type: ts.Type): string | undefined {
    return this.#names.get(type);
  }

  /** The built-ins that stand for the objects of a type. */
  objectsOf(type: ts.Type, place: string): readonly string[] {
    const known = this.#names.get(type) ?? this.dialect.objectOf?.(type, place);
    if (known) return [known];
    const hostClass = this.classes.of(type);
    if (hostClass) return this.dialect.instancesOf(hostClass.name);
    const parent = this.classes.parentOf(type);
    if (parent && this.classes.ownMembers(type).length === 0) return this.dialect.instancesOf(parent.name);

    const ownName = (type.aliasSymbol ?? type.symbol)?.name.replaceAll('"', '') ?? '__type';
    const name = this.#freeName(ownName === '__type' ? `${place}#` : `{${ownName}}`);
    this.#names.set(type, name);
    this.stores.place(name, place);
    this.defineObject(name, type).many = true;
    return [name];
  }

  /** An object or function that has the members of the type as its own properties. */
  defineObject(name: string, type: ts.Type): SurfaceObject {
    const members = this.classes.ownMembers(type);
    const object = this.define(name, {});
    const calls = type.getCallSignatures();
    if (calls.length > 0) object.code = new FunctionWriter(this, name).method(calls);
    if (members.length > 0) object.properties = members.map((member) => this.property(name, member, PLAIN));
    Object.assign(object, this.indexed(name, type));
    const parent = this.classes.parentOf(type);
    if (parent) {
      object.prototype = [builtinShape(prototypeName(parent.name))];
      object.slots = this.dialect.slotsOf?.(name, type);
    }
    return object;
  }

  /** A constructor that makes `instance`. */
  defineConstructor({ name, constructorType, instanceType }: HostClass, instance: string, prototype: string): void {
    const parent = this.classes.superName(instanceType);
    const inherited = this.classes.parentOf(instanceType)?.constructorType.getProperties() ?? [];
    const statics = this.declarations
      .members(constructorType)
      .filter(({ key, symbol }) => key !== 'prototype' && !inherited.includes(symbol));
    this.define(name, {
      prototype: parent ? [builtinShape(parent)] : undefined,
      code: new FunctionWriter(this, name).constructorOf(constructorType.getConstructSignatures(), instance),
      constructs: true,
      properties: [
        ['prototype', '', builtinShape(prototype)],
        ...statics.map((member) => this.property(name, member, PLAIN)),
      ],
    });
  }

  definePrototype({ name, instanceType }: HostClass, properties: SurfaceProperty[]): SurfaceObject {
    const parent = this.classes.superName(instanceType);
    return this.define(prototypeName(name), {
      prototype: parent ? [builtinShape(prototypeName(parent))] : undefined,
      properties: [['constructor', HIDDEN, builtinShape(name)], ...properties],
    });
  }

  /** What the type's index signatures say about unlisted keys. */
  indexed(name: string, type: ts.Type): Pick<SurfaceObject, 'numeric' | 'other'> {
    const shapes = (element: ts.Type | undefined): Shape[] | undefined =>
      element && (this.values.shapes(this.values.of(element, `${name}[]`)) ?? [...DATA_SHAPES]);
    const other = shapes(type.getStringIndexType());
    return { numeric: shapes(type.getNumberIndexType()) ?? other, other };
  }

  /** `flags` are for a member that is not a method. */
  property(owner: string, member: Member, flags: string): SurfaceProperty {
    const { key } = member;
    const name = owner ? `${owner}.${key}` : key;
    const presence = member.optional ? FLAG.optional : '';
    if (member.isMethod) return [key, PLAIN + presence, builtinShape(this.#method(name, member))];
    if (!this.#isEventHandler(member)) return this.#holding(name, key, this.#attribute(name, member), flags + presence);
    const event = DISTINCT_HANDLERS.has(key) ? key : 'other';
    return [key, ACCESSOR + presence, `get eventHandlers.${event}`, `set eventHandlers.${event}`];
  }

  /** A data property, or a getter if the value has to be made. */
  #holding(name: string, key: string, outcomes: readonly Outcome[], flags: string): SurfaceProperty {
    const shapes = this.values.shapes(outcomes);
    if (shapes) return this.stores.note(name, [key, flags, ...shapes], outcomes);
    const getter = `get ${name}`;
    this.define(getter, { code: `function(){return ${expressionOf(outcomes)}}` });
    const presence = flags.includes(FLAG.optional) ? FLAG.optional : '';
    return [key, ACCESSOR + presence, getter, ...(flags.includes(FLAG.writable) ? ['ignoreWrite'] : [])];
  }

  #method(name: string, { type, symbol }: Member): string {
    const callable = this.declarations.checker.getNonNullableType(type);
    // A function that two modules export is one object. Methods are per class, because their results may be.
    const isShared = !!(symbol.flags & ts.SymbolFlags.Function);
    const known = isShared ? this.#names.get(callable) : undefined;
    if (known) return known;
    if (isShared) this.#names.set(callable, name);
    this.defineObject(name, callable);
    return name;
  }

  #isEventHandler({ key, type }: Member): boolean {
    const types = this.declarations.alternatives(type);
    return (
      /^on[a-z]+$/.test(key) &&
      types.some(({ flags }) => flags & ts.TypeFlags.Null) &&
      types.some((alternative) => alternative.getCallSignatures().length > 0)
    );
  }

  #attribute(name: string, { key, type, readonly }: Member): Outcome[] {
    if (readonly && type.isNumberLiteral()) return [shaped(constantShape(type.value))];
    if (type.flags & ts.TypeFlags.Number && isCount(key)) return [shaped('index')];
    return this.values.of(type, name);
  }

  #freeName(base: string): string {
    let name = base;
    for (let count = 2; this.#objects.has(name); count++) name = `${base}${count}`;
    return name;
  }
}
