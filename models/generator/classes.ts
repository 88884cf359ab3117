import type { ts } from 'ts-morph';
import { isLanguage, isStaticSide, type Declarations, type Member } from './declarations.ts';
import type { Dialect } from './dialect.ts';

export interface HostClass {
  /** The name of its constructor. */
  readonly name: string;
  readonly constructorType: ts.Type;
  readonly instanceType: ts.Type;
}

export const prototypeName = (className: string): string => `${className}.prototype`;

/** The one built-in that stands for all the instances that the host makes. */
export const instanceName = (className: string): string => `${className}#`;

/** The language's classes that hosts extend. Other bases, such as `Set`, only lend their members. */
const LANGUAGE_BASES = new Set(['Error', 'Uint8Array']);

/** The declared types that have a constructor and a prototype at run time. */
export class ClassTable {
  readonly #byInstance = new Map<ts.Symbol, HostClass>();
  readonly #byName = new Map<string, HostClass>();

  constructor(
    private readonly declarations: Declarations,
    private readonly dialect: Dialect,
  ) {}

  /** The type of the instances, if this is the type of a constructor. */
  instanceTypeOf(constructorType: ts.Type): ts.Type | undefined {
    const declared =
      this.declarations.member(constructorType, 'prototype')?.type ??
      constructorType.getConstructSignatures()[0]?.getReturnType();
    const symbol = declared && this.declarations.alternatives(declared)[0].symbol;
    if (!symbol || isLanguage(symbol)) return undefined;
    return symbol.name === '__type' ? declared : this.declarations.checker.getDeclaredTypeOfSymbol(symbol);
  }

  /** The first constructor of a type gives the class its name. */
  add(name: string, constructorType: ts.Type): void {
    const instanceType = this.instanceTypeOf(constructorType);
    if (!instanceType || this.#byInstance.has(instanceType.symbol)) return;
    const hostClass = { name, constructorType, instanceType };
    this.#byInstance.set(instanceType.symbol, hostClass);
    this.#byName.set(name, hostClass);
  }

  named(name: string): HostClass | undefined {
    return this.#byName.get(name);
  }

  all(): HostClass[] {
    return [...this.#byInstance.values()];
  }

  of(instanceType: ts.Type): HostClass | undefined {
    const { symbol } = instanceType;
    if (!symbol || isStaticSide(instanceType)) return undefined;
    return this.#byInstance.get(symbol) ?? this.named(this.dialect.classNameOf?.(symbol) ?? '');
  }

  parentOf(type: ts.Type): HostClass | undefined {
    const own = this.of(type);
    return this.declarations
      .ancestors(type)
      .map((ancestor) => this.of(ancestor))
      .find((found) => found && found !== own);
  }

  /** The class and its superclasses, nearest first. */
  lineage(hostClass: HostClass | undefined): HostClass[] {
    return hostClass ? [hostClass, ...this.lineage(this.parentOf(hostClass.instanceType))] : [];
  }

  /** The name of the superclass, which may be one of the language. */
  superName(type: ts.Type): string | undefined {
    return this.parentOf(type)?.name ?? this.#languageBase(type)?.symbol.name;
  }

  /** The members that the type does not simply inherit from its superclass. */
  ownMembers(type: ts.Type): Member[] {
    const base = this.parentOf(type)?.instanceType ?? this.#languageBase(type);
    const inherited = new Set(base?.getProperties().map((symbol) => symbol.declarations?.[0]));
    return this.declarations
      .members(type)
      .filter(({ symbol }) => !symbol.declarations || !inherited.has(symbol.declarations[0]))
      .filter(({ key }) => !(this.dialect.redeclared.has(key) && base?.getProperty(key)));
  }

  #languageBase(type: ts.Type): ts.Type | undefined {
    return this.declarations
      .ancestors(type)
      .find(({ symbol }) => isLanguage(symbol) && LANGUAGE_BASES.has(symbol.name));
  }
}
