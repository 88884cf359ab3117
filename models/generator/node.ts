import { builtinModules } from 'node:module';
import { ts } from 'ts-morph';
import {
  builtinShape,
  constantShape,
  GLOBALS,
  type Shape,
  type SurfaceObjects,
  type SurfaceProperty,
} from '../host/surface-format.ts';
import { HIDDEN, PLAIN, SurfaceBuilder } from './builder.ts';
import { instanceName, prototypeName, type HostClass } from './classes.ts';
import { Declarations } from './declarations.ts';
import type { Dialect } from './dialect.ts';
import { FunctionWriter } from './functions.ts';

const EVENT_EMITTER = 'node:events';
const READABLE = 'node:stream.Readable';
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
  ['NodeJS.WritableStream', 'node:stream.Writable'],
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

export const generateNode = (): SurfaceObjects => new NodeGenerator().generate();

class NodeGenerator implements Dialect {
  readonly convertsArguments = false;
  readonly redeclared = EMITTER_METHODS;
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
    const lineage = classes.lineage(classes.of(type) ?? classes.parentOf(type));
    if (!lineage.some((ancestor) => ancestor.name === EVENT_EMITTER)) return undefined;
    const types = [type, ...lineage.map(({ instanceType }) => instanceType)];
    this.#builder.define(`${name}[emits]`, { code: this.#emitterSource(name, types) });
    this.#builder.define(`${name}[listeners]`, { prototype: [constantShape(null)], many: true });
    return { emits: [builtinShape(`${name}[emits]`)], listeners: [builtinShape(`${name}[listeners]`)] };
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
      prototype: [builtinShape(prototype)],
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

  /** A function that calls a listener as the host would, by the declared overloads of `on`. */
  #emitterSource(name: string, types: readonly ts.Type[]): string {
    const writer = new FunctionWriter(this.#builder, name);
    const eventsByCall = new Map<string, string[]>();
    for (const [event, listeners] of this.#declaredEvents(types)) {
      const args = event === 'data' ? ['hostChunk()'] : writer.callbackArguments(listeners);
      const call = `$call(${['listener', 'emitter', ...args].join(',')})`;
      eventsByCall.set(call, [...(eventsByCall.get(call) ?? []), event]);
    }
    const cases = [...eventsByCall].map(
      ([call, events]) => `${events.map((event) => `case ${JSON.stringify(event)}:`).join('')}return ${call};`,
    );
    return `function(event,listener,emitter){switch(event){${cases.join('')}default:$call(listener,emitter,unknownData())}}`;
  }

  /** The first type that declares an event decides its listener's signature. */
  #declaredEvents(types: readonly ts.Type[]): Map<string, ts.Signature[]> {
    const events = new Map<string, ts.Signature[]>();
    const overloads = types.flatMap((type) => this.#declarations.member(type, 'on')?.type.getCallSignatures() ?? []);
    for (const overload of overloads) {
      const [event, listener] = this.#declarations.parameters(overload);
      const signatures = this.#declarations.alternatives(listener).flatMap((type) => type.getCallSignatures());
      for (const name of this.#declarations.alternatives(event)) {
        if (name.isStringLiteral() && signatures.length > 0 && !events.has(name.value))
          events.set(name.value, signatures);
      }
    }
    return events;
  }
}
