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
import { instanceName, prototypeName, type HostClass } from './classes.ts';
import { Declarations, type Member } from './declarations.ts';
import type { Dialect } from './dialect.ts';

/** Interfaces that share one constructor, prototype and instance, so that a node or an event is few labels. */
interface Family {
  readonly name: string;
  readonly instance: string;
  /** The shared prototype inherits from this one's. */
  readonly base: string;
  /** The members are the interfaces below this one, other than the base. */
  readonly root: string;
}

const FAMILIES: readonly Family[] = [
  { name: 'AnyElement', instance: 'Element#', base: 'HTMLElement', root: 'Element' },
  { name: 'AnyEvent', instance: 'Event#', base: 'Event', root: 'Event' },
];

const CHILDREN = ['Element#', 'Text#', 'Comment#'];
const PARENTS = ['Element#', 'DocumentFragment#', 'document'];

/** The objects of the types that would otherwise stand for all their subtypes. */
const OBJECTS_OF_TYPE = new Map<string, readonly string[]>([
  ['Node', [...CHILDREN, 'DocumentFragment#', 'document']],
  ['ChildNode', CHILDREN],
  ['ParentNode', PARENTS],
  ['EventTarget', ['Element#', 'document', 'globalThis']],
  ['Text', ['Text#']],
  ['DocumentFragment', ['DocumentFragment#']],
  ['ShadowRoot', ['DocumentFragment#']],
  ['Document', ['Document#']],
  ['Window', ['globalThis', 'Window#']],
  ['NodeList', ['NodeList#']],
  ['HTMLCollection', ['HTMLCollection#']],
  ['HTMLCollectionOf', ['HTMLCollection#']],
  ['DOMException', ['hostError']],
]);

/** The methods that list-like interfaces take from arrays. */
const ARRAY_METHODS = new Map([
  ['@@iterator', 'values'],
  ...['entries', 'keys', 'values', 'forEach'].map((key) => [key, key] as const),
]);

/** A script can replace the window's other read-only attributes, and `var self` or `var length` often does. */
const FIXED_ON_WINDOW = new Set([
  'window',
  'document',
  'top',
  'navigator',
  'history',
  'closed',
  'frameElement',
  'crypto',
  'localStorage',
  'sessionStorage',
  'indexedDB',
  'customElements',
]);

const READONLY = FLAG.enumerable + FLAG.configurable;
const attributeFlags = ({ readonly }: Member): string => (readonly ? READONLY : PLAIN + FLAG.volatile);

export const generateBrowser = (): SurfaceObjects => new BrowserGenerator().generate();

class BrowserGenerator implements Dialect {
  readonly convertsArguments = true;
  readonly redeclared = new Set(['addEventListener', 'removeEventListener', 'ownerDocument']);
  readonly #declarations = new Declarations({ libraries: ['lib.dom.d.ts', 'lib.dom.iterable.d.ts'] });
  readonly #builder = new SurfaceBuilder(this.#declarations, this);
  readonly #lineages = new Map<string, string[]>();

  generate(): SurfaceObjects {
    const { classes } = this.#builder;
    // The models of the language have WebAssembly.
    const globals = this.#declarations.globals().filter(({ key }) => key !== 'WebAssembly');
    const namespaces = globals.filter(({ symbol }) => symbol.flags & ts.SymbolFlags.ValueModule);
    this.#claimConstructors(globals);
    for (const hostClass of classes.all()) {
      this.#lineages.set(
        hostClass.name,
        classes.lineage(hostClass).map(({ name }) => name),
      );
    }

    for (const hostClass of classes.all()) if (!this.#familyOf(hostClass.name)) this.#defineClass(hostClass);
    for (const family of FAMILIES) this.#defineFamily(family);
    for (const { key, type } of [...namespaces, ...globals.filter((global) => global.key === 'console')]) {
      this.#builder.claim(key, type);
      this.#builder.defineObject(key, type);
    }
    this.#builder.define(GLOBALS, { properties: this.#globalProperties(globals) });
    return this.#builder.objects();
  }

  standsFor(type: ts.Type): readonly Shape[] | undefined {
    const name = type.symbol?.name;
    if (name === 'NodeListOf') {
      const [element] = this.#declarations.typeArguments(type);
      return [builtinShape(element.symbol?.name === 'ChildNode' ? 'NodeList#' : 'ElementList#')];
    }
    const family = this.#familyOf(this.#builder.nameOf(type) ?? '');
    if (family) return [builtinShape(family.name)];
    // Some kinds of element and event are declared without a constructor.
    const parent = this.#builder.classes.of(type) ? undefined : this.#builder.classes.parentOf(type);
    const objects = OBJECTS_OF_TYPE.get(name) ?? (parent && this.#sharedInstance(parent.name));
    return objects?.map(builtinShape);
  }

  instancesOf(className: string): readonly string[] {
    const subclasses = [...this.#lineages].filter(([, lineage]) => lineage.includes(className));
    return this.#sharedInstance(className) ?? subclasses.map(([name]) => instanceName(name));
  }

  #sharedInstance(className: string): string[] | undefined {
    const family = FAMILIES.find(({ root }) => this.#lineages.get(className)?.includes(root));
    return family && [family.instance];
  }

  #familyOf(className: string): Family | undefined {
    return FAMILIES.find(
      ({ root, base }) => className !== base && this.#lineages.get(className)?.slice(1).includes(root),
    );
  }

  #claimConstructors(members: readonly Member[]): void {
    for (const { key, type } of members) {
      const instanceType = this.#builder.classes.instanceTypeOf(type);
      if (instanceType?.symbol.name === key) this.#builder.claim(key, type);
    }
  }

  #defineClass(hostClass: HostClass): void {
    const { name, instanceType } = hostClass;
    const [instance] = this.#sharedInstance(name) ?? [instanceName(name)];
    this.#builder.defineConstructor(hostClass, instance, prototypeName(name));
    // The window's members are properties of the global object itself.
    const members = name === 'Window' ? [] : this.#builder.classes.ownMembers(instanceType);
    const prototype = this.#builder.definePrototype(hostClass, [
      ['@@toStringTag', FLAG.configurable, constantShape(name)],
      ...members.map((member) => this.#property(name, instanceType, member)),
    ]);
    if (instance !== instanceName(name) || this.#sharedInstance(name)) return;

    const { numeric, other } = this.#builder.indexed(name, instanceType);
    // On the instance, unlisted keys would hide the methods.
    prototype.other = other;
    this.#defineInstance(instance, prototypeName(name), name, numeric);
  }

  #defineInstance(instance: string, prototype: string, className: string, numeric: Shape[] | undefined): void {
    const object = this.#builder.define(instance, { prototype: [builtinShape(prototype)], many: true, numeric });
    if (!this.#lineages.get(className)?.includes('EventTarget')) return;
    object.slots = { listeners: [builtinShape(`${instance}listeners`)] };
    this.#builder.define(`${instance}listeners`, { prototype: [constantShape(null)], many: true });
  }

  #property(className: string, type: ts.Type, member: Member): SurfaceProperty {
    const arrayMethod = type.getNumberIndexType() && ARRAY_METHODS.get(member.key);
    if (arrayMethod) return [member.key, PLAIN, builtinShape(`Array.prototype.${arrayMethod}`)];
    return this.#builder.property(prototypeName(className), member, attributeFlags(member));
  }

  #defineFamily(family: Family): void {
    const base = this.#builder.classes.named(family.base) as HostClass;
    const relatives = this.#builder.classes.all().filter(({ name }) => this.#familyOf(name) === family);
    const prototype = prototypeName(family.name);
    const members = relatives.flatMap(({ instanceType }) => this.#builder.classes.ownMembers(instanceType));
    const statics = relatives.flatMap(({ constructorType }) => this.#declarations.members(constructorType));

    this.#builder.define(family.name, {
      prototype: [builtinShape(family.base)],
      many: true,
      properties: [
        ['prototype', '', builtinShape(prototype)],
        ...this.#merged(family.name, statics, base.constructorType),
      ],
    });
    this.#builder.define(prototype, {
      prototype: [builtinShape(prototypeName(family.base))],
      many: true,
      properties: [
        ['constructor', HIDDEN, builtinShape(family.name)],
        ...this.#merged(prototype, members, base.instanceType),
      ],
    });
    this.#defineInstance(family.instance, prototype, family.base, undefined);
  }

  /** One optional property for each name that the base lacks, with all the types that it is declared with. */
  #merged(owner: string, members: readonly Member[], base: ts.Type): SurfaceProperty[] {
    const byKey = new Map<string, Member[]>();
    for (const member of members.filter(({ key }) => !base.getProperty(key) && key !== '@@iterator')) {
      byKey.set(member.key, [...(byKey.get(member.key) ?? []), member]);
    }
    return [...byKey.values()].map((namesakes) =>
      this.#builder.mergedProperty(owner, namesakes, PLAIN + FLAG.volatile),
    );
  }

  #globalProperties(globals: readonly Member[]): SurfaceProperty[] {
    const window = this.#builder.classes.named('Window') as HostClass;
    const members = this.#builder.classes.ownMembers(window.instanceType);
    const attributes = members.map((member) =>
      this.#builder.property('globalThis', member, FIXED_ON_WINDOW.has(member.key) ? FLAG.enumerable : PLAIN),
    );
    const others = globals.filter(({ key, isMethod }) => !isMethod && !window.instanceType.getProperty(key));
    return [...attributes, ...others.map((global) => this.#globalObject(global))];
  }

  #globalObject(global: Member): SurfaceProperty {
    const instanceType = this.#builder.classes.instanceTypeOf(global.type);
    const hostClass = instanceType && this.#builder.classes.of(instanceType);
    if (!hostClass) return this.#builder.property('', global, HIDDEN);
    return [global.key, HIDDEN, builtinShape(this.#familyOf(hostClass.name)?.name ?? hostClass.name)];
  }
}
