import { readFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { ts } from 'ts-morph';
import {
  builtinShape,
  constantShape,
  FLAG,
  GLOBALS,
  type Shape,
  type SurfaceObjects,
  type SurfaceProperty,
} from '../host/surface-format.ts';
import { HIDDEN, PLAIN, SurfaceBuilder } from './builder.ts';
import { censusPath, parseCensus } from './census.ts';
import { instanceName, prototypeName, type HostClass } from './classes.ts';
import { Declarations } from './declarations.ts';
import type { Dialect } from './dialect.ts';
import { nodeApiOf, nodeEffectsOf, nodeUntypedValues, SELF_CALLING_MODULES } from './node-behaviour.ts';
import { Completion } from './node-completion.ts';
import { emitterSource } from './node-emitters.ts';
import { defineOverrides, overridesName } from './node-overrides.ts';
import { builtinSource, STORE } from './outcomes.ts';

const EVENT_EMITTER = 'node:events';
const READABLE = 'node:stream.Readable';
const WRITABLE = 'node:stream.Writable';
const DUPLEX = 'node:stream.Duplex';

/** `builtinModules` leaves out those that need the prefix. */
const MODULES = [
  ...new Set([...builtinModules.map((name) => name.replace(/^node:/, '')), 'test', 'test/reporters', 'sea']),
].map((name) => `node:${name}`);

/** Variables of a CommonJS module, and globals that need a flag. */
const NOT_GLOBAL = new Set([
  'require',
  'module',
  'exports',
  '__dirname',
  '__filename',
  'gc',
  'EventSource',
  'WebSocket',
  'NodeJS',
]);

/** The interfaces of the namespace `NodeJS` that describe a class. */
const CLASS_OF_INTERFACE = new Map([
  ['NodeJS.EventEmitter', EVENT_EMITTER],
  ['NodeJS.ReadableStream', READABLE],
  ['NodeJS.WritableStream', WRITABLE],
  ['NodeJS.ReadWriteStream', DUPLEX],
]);

const EMITTER_METHODS = new Set([
  'on',
  'once',
  'off',
  'emit',
  'addListener',
  'removeListener',
  'removeAllListeners',
  'prependListener',
  'prependOnceListener',
  'listeners',
  'rawListeners',
  'listenerCount',
  'eventNames',
]);

/** The objects that a program reaches through a field, and whose methods it may replace. */
const PARTS = new Map<string, Record<string, string>>([
  ['node:http.OutgoingMessage', { socket: 'node:net.Socket' }],
  ['node:http.ClientRequest', { agent: 'node:http.Agent' }],
]);

const NULL = constantShape(null);

const isConverted = (shape: Shape): boolean => shape === 'string' || shape === 'number';

export const generateNode = (): SurfaceObjects => new NodeGenerator().generate();

class NodeGenerator implements Dialect {
  readonly redeclared = EMITTER_METHODS;
  readonly apiOf = nodeApiOf;
  readonly effectsOf = nodeEffectsOf;
  readonly bytes = builtinShape('Buffer#');
  readonly untypedValues = nodeUntypedValues;
  readonly #declarations = new Declarations({ libraries: [], typesPackage: '@types/node' }, MODULES);
  readonly #builder = new SurfaceBuilder(this.#declarations, this);
  /** The modules, and the namespaces, constructors and functions in them. */
  readonly #containers = new Map<string, ts.Type>();

  generate(): SurfaceObjects {
    const globals = this.#declarations.globals().filter(({ key }) => !NOT_GLOBAL.has(key));
    const modules = this.#declarations.moduleTypes();
    // A class that is also a global takes the name that it has in a browser, so the two hosts can share its model.
    for (const { key, type } of globals) if (this.#builder.classes.instanceTypeOf(type)) this.#claim(key, type);
    for (const [name, type] of modules) {
      this.#builder.claim(name, type);
      this.#containers.set(name, type);
    }
    // The map grows as this goes, so the shallowest name of a container wins.
    for (const [name, type] of this.#containers) this.#claimMembers(name, type);

    const { classes } = this.#builder;
    for (const [name, type] of this.#containers) {
      const hostClass = classes.named(name);
      if (hostClass) this.#defineClass(hostClass);
      else this.#builder.defineObject(name, type);
    }
    this.#builder.define(GLOBALS, { properties: globals.map((global) => this.#builder.property('', global, HIDDEN)) });
    this.#leaveOpen();
    const completion = new Completion(this.#builder, parseCensus(readFileSync(censusPath(), 'utf8')));
    completion.complete();
    this.#watchConversions();
    this.#defineOverrides(completion.methods);
    return this.#builder.objects();
  }

  standsFor(type: ts.Type): readonly Shape[] | undefined {
    return type.symbol?.name === 'globalThis' ? [builtinShape('globalThis')] : undefined;
  }

  /** Each web class is declared twice, as a global and as a local interface of the same name. */
  classNameOf(symbol: ts.Symbol): string {
    const qualified = this.#declarations.checker.getFullyQualifiedName(symbol).replace(/^global\./, '');
    return CLASS_OF_INTERFACE.get(qualified) ?? symbol.name;
  }

  instancesOf(className: string): readonly string[] {
    return [instanceName(className)];
  }

  slotsOf(name: string, type: ts.Type): Record<string, Shape[]> | undefined {
    const { classes } = this.#builder;
    const hostClass = classes.of(type) ?? classes.parentOf(type);
    const overrides = hostClass && { overrides: [builtinShape(overridesName(hostClass.name))] };
    if (!this.#inherits(hostClass, EVENT_EMITTER)) return overrides;
    const relatives = [...classes.lineage(hostClass), ...this.#subclasses(classes.of(type))];
    const types = [type, ...this.#declarations.ancestors(type), ...relatives.map(({ instanceType }) => instanceType)];
    this.#builder.define(`${name}[emits]`, { code: emitterSource(this.#builder, name, types) });
    this.#builder.define(`${name}[listeners]`, { prototype: [constantShape(null)], many: true });
    return { ...overrides, emits: [builtinShape(`${name}[emits]`)], listeners: [builtinShape(`${name}[listeners]`)] };
  }

  usesOf(hostClass: HostClass, value: string): readonly string[] {
    if (!this.#inherits(hostClass, EVENT_EMITTER)) return [];
    const isWritable = this.#inherits(hostClass, WRITABLE);
    const isReadable = this.#inherits(hostClass, READABLE) || hostClass.name === 'node:stream';
    return [
      `adoptEmitter(${STORE},${value},${builtinSource(instanceName(hostClass.name))});`,
      ...(isReadable ? [`consumeStream(${STORE},${value});`] : []),
      ...(isWritable ? [`feedStream(${STORE},${value});`] : []),
    ];
  }

  watchesOverrides(instance: string): boolean {
    const hostClass = this.#builder.classes.named(instance.replace(/#$/, ''));
    if (instance.endsWith('#') && hostClass) return this.#inherits(hostClass, EVENT_EMITTER);
    return !!this.#builder.defined(instance)?.slots?.emits;
  }

  /** The host's plain objects may have more than is declared, a flag that is off is often left undefined, and a child that did not start has no results. */
  #leaveOpen(): void {
    for (const [name, object] of this.#builder.entries()) {
      const isRecord = object.many && !object.code && !object.prototype && !object.other && !name.endsWith(']');
      if (isRecord) object.prototype = ['Object.prototype', 'unknownDataObject'].map(builtinShape);
      for (const property of object.properties ?? []) {
        if (property.length === 3 && property[2] === 'boolean') property.push('undefined');
        if (name.startsWith('{SpawnSyncReturns}') && !property.includes(NULL)) property.push(NULL);
      }
    }
  }

  /** What a program writes to a field of text or a number may be converted, then or when the host uses it. */
  #watchConversions(): void {
    for (const [name, { properties = [] }] of this.#builder.entries()) {
      if (!/(#|\.prototype|^node:process)$/.test(name)) continue;
      for (const property of properties.filter(
        ([, flags, ...shapes]) => flags === PLAIN && shapes.every(isConverted),
      )) {
        property[1] += FLAG.watched;
        property.push('mayConvert');
      }
    }
  }

  #claim(name: string, type: ts.Type): void {
    if (this.#builder.claim(name, type)) this.#containers.set(name, type);
  }

  #claimMembers(owner: string, container: ts.Type): void {
    for (const { key, type, symbol } of this.#declarations.members(container)) {
      const isContainer = symbol.flags & (ts.SymbolFlags.ValueModule | ts.SymbolFlags.Class | ts.SymbolFlags.Function);
      if (key !== 'prototype' && (isContainer || this.#builder.classes.instanceTypeOf(type)))
        this.#claim(`${owner}.${key}`, type);
    }
  }

  #defineClass(hostClass: HostClass): void {
    const { name, instanceType } = hostClass;
    const prototype = prototypeName(name);
    this.#builder.defineConstructor(hostClass, instanceName(name), prototype);
    // `Duplex` extends `Readable`, but is declared with a copy of its members.
    const copied = name === DUPLEX ? this.#builder.classes.named(READABLE)?.instanceType : undefined;
    const members = this.#builder.classes
      .ownMembers(instanceType)
      .filter(({ symbol }) => !copied?.getProperties().some((original) => original.name === symbol.name))
      // An optional method is a hook that a subclass may have.
      .filter(({ isMethod, optional }) => !(isMethod && optional));
    this.#builder.definePrototype(
      hostClass,
      members.map((member) => this.#builder.property(prototype, member, PLAIN)),
    );
    this.#builder.define(instanceName(name), {
      prototype: [hostClass, ...this.#subclasses(hostClass)].map((each) => builtinShape(prototypeName(each.name))),
      many: true,
      properties: this.#fields(hostClass),
      slots: this.slotsOf(instanceName(name), instanceType),
    });
  }

  /** Programs copy and enumerate these. They are on the prototype too, for the objects of subclasses. */
  #fields({ name, instanceType }: HostClass): SurfaceProperty[] {
    return this.#builder.classes
      .ownMembers(instanceType)
      .filter(({ isMethod, readonly }) => !isMethod && !readonly)
      .map((member) => this.#builder.property(prototypeName(name), member, PLAIN));
  }

  /** An object that is declared of a class may be of any of the host's subclasses, as a `Duplex` is mostly a socket. */
  #subclasses(hostClass: HostClass | undefined): HostClass[] {
    const others = this.#builder.classes.all().filter((other) => other !== hostClass);
    return hostClass ? others.filter((other) => this.#inherits(other, hostClass.name)) : [];
  }

  #inherits(hostClass: HostClass | undefined, name: string): boolean {
    const names = this.#builder.classes.lineage(hostClass).map((ancestor) => ancestor.name);
    return names.includes(name) || (names.includes(DUPLEX) && [READABLE, WRITABLE].includes(name));
  }

  #defineOverrides(undeclared: ReadonlyMap<string, string[]>): void {
    const { classes } = this.#builder;
    const callOf = (name: string, object: string): string => `${builtinSource(overridesName(name))}(${object});`;
    for (const hostClass of classes.all()) {
      const { name, instanceType } = hostClass;
      const parent = name === DUPLEX ? [READABLE, WRITABLE] : (classes.parentOf(instanceType)?.name ?? []);
      const parts = Object.entries(PARTS.get(name) ?? {}).map(
        ([key, owner]) => `if($isObject(o.${key}))${callOf(owner, `o.${key}`)}`,
      );
      const isEmitter = name === EVENT_EMITTER;
      defineOverrides(this.#builder, name, {
        members: isEmitter ? [] : classes.ownMembers(instanceType).filter(({ key }) => !EMITTER_METHODS.has(key)),
        undeclared: undeclared.get(prototypeName(name)) ?? [],
        further: isEmitter
          ? ['callEmitterOverrides(o);']
          : [...[parent].flat().map((base) => callOf(base, 'o')), ...parts],
      });
    }
    for (const name of SELF_CALLING_MODULES) {
      const members = this.#declarations.members(this.#containers.get(name)!).filter(({ isMethod }) => isMethod);
      defineOverrides(this.#builder, name, { members, undeclared: undeclared.get(name) ?? [], further: [] });
      this.#builder.defined(name)!.slots = { overrides: [builtinShape(overridesName(name))] };
    }
  }
}
