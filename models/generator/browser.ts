import {
  builtinShape,
  constantShape,
  FLAG,
  GLOBALS,
  type Shape,
  type SurfaceObject,
  type SurfaceObjects,
  type SurfaceProperty,
} from '../host/surface-format.ts';
import { elementType, ImpliedMembers } from './web/collections.ts';
import { hasMark, isInWindows, markedNames, membersOf, WebIdl, type Definition, type Member } from './web/idl.ts';
import { handlerProperty, MemberWriter } from './web/members.ts';
import { UNRECORDED } from './web/nonstandard.ts';
import { FOREIGN_MEMBER, PLAIN, Results } from './web/results.ts';
import { BrowserSupport, type Feature } from './web/support.ts';

/** Interfaces that share one constructor and prototype, as they share one instance. */
interface Family {
  readonly name: string;
  /** The shared prototype inherits from this one's. */
  readonly base: string;
  /** The members are the interfaces below this one, other than the base. */
  readonly root: string;
}

const FAMILIES: readonly Family[] = [
  { name: 'AnyElement', base: 'HTMLElement', root: 'Element' },
  { name: 'AnyEvent', base: 'Event', root: 'Event' },
];

const HIDDEN = FLAG.writable + FLAG.configurable;

/** These find elements by name. Any name would be too many, so the models add those that the page has. */
const HAS_ELEMENT_NAMES = /^(Window|Document|HTML\w*Collection|TouchEvent)$/;

const prototypeName = (name: string): string => `${name}.prototype`;
const isStatic = ({ node }: Member): boolean => 'special' in node && node.special === 'static';
const keyOf = ({ node }: Member): string => ('name' in node && node.name) || '';

function optional([key, flags, ...content]: SurfaceProperty, name = key): SurfaceProperty {
  return [name, flags.includes(FLAG.optional) ? flags : flags + FLAG.optional, ...content];
}

/** What some browser has, and no specification declares. */
const undeclared = (key: string): SurfaceProperty =>
  /^on[a-z]+$/.test(key)
    ? handlerProperty(key, FLAG.optional)
    : [key, PLAIN + FLAG.optional, ...(/^[A-Z].*[a-z]/.test(key) ? [builtinShape('foreignFunction')] : FOREIGN_MEMBER)];

export const generateBrowser = (): SurfaceObjects => new BrowserGenerator().generate();

/** Lays out the objects of a page: Web IDL says what they are, and MDN's data which of them may be absent. */
class BrowserGenerator {
  readonly #idl = new WebIdl();
  readonly #support = new BrowserSupport();
  readonly #objects = new Map<string, SurfaceObject>();
  readonly #results = new Results(this.#idl, this.#objects);
  readonly #writer = new MemberWriter(this.#idl, this.#results, this.#objects);
  readonly #implied = new ImpliedMembers(this.#idl, this.#results, this.#writer);

  generate(): SurfaceObjects {
    const interfaces = this.#idl.all('interface');
    for (const definition of interfaces) if (!this.#familyOf(definition.name)) this.#defineInterface(definition);
    for (const family of FAMILIES) this.#defineFamily(family);
    const namespaces = [...this.#idl.all('namespace'), this.#idl.definitions.get('NodeFilter')!];
    for (const { name, members } of namespaces) {
      const own = name === 'NodeFilter' ? membersOf(members, 'const') : members;
      const tag: SurfaceProperty = ['@@toStringTag', FLAG.configurable, constantShape(name)];
      const code = name === 'NodeFilter' ? 'function(){throwTypeError()}' : undefined;
      this.#objects.set(name, { code, properties: [tag, ...this.#properties(name, [name], own, true)] });
    }
    this.#defineWindows([...interfaces, ...namespaces]);
    this.#defineStyles();
    this.#defineForeignElements();
    this.#writer.finish();
    return this.#objects;
  }

  #familyOf(name: string): Family | undefined {
    return FAMILIES.find(({ root, base }) => name !== base && name !== root && this.#idl.inherits(name, root));
  }

  #defineInterface(definition: Definition): void {
    const { name, parent, members } = definition;
    const base = parent ?? (name === 'DOMException' ? 'Error' : undefined);
    const constants = membersOf(members, 'const');
    this.#objects.set(name, {
      prototype: parent ? [builtinShape(parent)] : undefined,
      code: this.#writer.constructorCode(name, membersOf(members, 'constructor')),
      constructs: true,
      properties: [
        ['prototype', '', builtinShape(prototypeName(name))],
        ...this.#properties(name, [name], [...members.filter(isStatic), ...constants], true),
      ],
    });
    // The window's members are properties of the global object itself.
    const own = name === 'Window' ? [] : this.#instanceProperties(prototypeName(name), [definition]);
    this.#objects.set(prototypeName(name), {
      prototype: base ? [builtinShape(prototypeName(base))] : undefined,
      properties: [
        ['constructor', HIDDEN, builtinShape(name)],
        ['@@toStringTag', FLAG.configurable, constantShape(name)],
        ...this.#implied.of(definition),
        ...this.#unscopables(definition),
        ...own,
      ],
      slots: { getOwn: [builtinShape('describeMember')] },
    });
    if (this.#results.instanceOf(name) !== `${name}#` || FAMILIES.some(({ root }) => root === name)) return;

    const instance = this.#defineInstance(name, prototypeName(name));
    instance.numeric = this.#elements(definition, 'numeric');
    instance.other = HAS_ELEMENT_NAMES.test(name) ? undefined : this.#elements(definition, 'named');
    // A member of the prototype is not one of the other keys, so it is listed without a value.
    const listed = instance.other ? own.map(([key]): SurfaceProperty => [key, HIDDEN + FLAG.optional]) : [];
    const unforgeable = members.filter((member) => hasMark(member, 'LegacyUnforgeable')).map(keyOf);
    instance.properties = [...listed, ...own.filter(([key]) => unforgeable.includes(key) && name !== 'Document')];
  }

  /** The members that a handler attribute does not see as variables, so that it can call a global `remove`. */
  #unscopables({ name, members }: Definition): SurfaceProperty[] {
    const keys = new Set(members.filter((member) => hasMark(member, 'Unscopable')).map(keyOf));
    if (keys.size === 0) return [];
    const list = `${prototypeName(name)}.@@unscopables`;
    const properties = [...keys].map((key): SurfaceProperty => [key, PLAIN, constantShape(true)]);
    this.#objects.set(list, { prototype: [constantShape(null)], properties });
    return [['@@unscopables', FLAG.configurable, builtinShape(list)]];
  }

  #elements(definition: Definition, keys: 'numeric' | 'named'): Shape[] | undefined {
    const type = elementType(this.#idl, definition, keys);
    return type && this.#results.shapes(this.#results.of(type, undefined));
  }

  #defineInstance(name: string, prototype: string): SurfaceObject {
    const instance = this.#results.instanceOf(name);
    const object: SurfaceObject = { prototype: [builtinShape(prototype)], many: true };
    this.#objects.set(instance, object);
    if (!this.#idl.inherits(name, 'EventTarget')) return object;
    object.slots = { listeners: [builtinShape(`${instance}listeners`)] };
    this.#objects.set(`${instance}listeners`, { prototype: [constantShape(null)], many: true });
    return object;
  }

  #instanceProperties(holder: string, definitions: readonly Definition[]): SurfaceProperty[] {
    const members = definitions.flatMap((definition) => definition.members).filter((member) => !isStatic(member));
    return this.#properties(
      holder,
      definitions.map(({ name }) => name),
      members,
      false,
    );
  }

  /** The declared members of the owners, and what else browsers give them. Of several owners, each may be the wrong one. */
  #properties(
    holder: string,
    owners: readonly string[],
    members: readonly Member[],
    areStatic: boolean,
  ): SurfaceProperty[] {
    const byKey = new Map<string, Member[]>();
    for (const member of members) {
      const key = keyOf(member);
      if (key) byKey.set(key, [...(byKey.get(key) ?? []), member]);
    }
    const properties = new Map<string, SurfaceProperty>();
    for (const [key, namesakes] of byKey) {
      const isCertain = owners.length === 1 && namesakes.some((member) => this.#isEverywhere(member, areStatic));
      properties.set(key, this.#writer.property(holder, key, namesakes, isCertain ? '' : FLAG.optional));
    }
    const isDeclaredAbove = (key: string): boolean =>
      this.#idl
        .lineage(owners[0])
        .slice(1)
        .some((each) => each.members.some((member) => keyOf(member) === key));
    // The data lists under `Element` the events whose handlers each kind of element has for itself.
    const isOfEachKind = (key: string): boolean =>
      owners[0] === 'Element' &&
      this.#idl.definitions.get('HTMLElement')!.members.some((member) => keyOf(member) === key);
    const features = owners.flatMap((owner) => [
      ...this.#support.members(owner),
      ...unrecordedOf(this.#idl.definitions.get(owner)!),
    ]);
    const wanted = features.filter(({ key, isStatic }) => isStatic === areStatic && !/^to(String)$/.test(key));
    const implied = new Set(owners.flatMap((owner) => this.#impliedKeys(owner)));
    this.#addFeatures(
      properties,
      wanted.filter(({ key }) => !implied.has(key)),
      (key) => isDeclaredAbove(key) || isOfEachKind(key),
    );
    return [...properties.values()];
  }

  #impliedKeys(owner: string): string[] {
    return this.#implied.of(this.#idl.definitions.get(owner)!).map(([key]) => key);
  }

  /** Under another name, a declared feature is the same thing. */
  #addFeatures(
    properties: Map<string, SurfaceProperty>,
    features: readonly Feature[],
    isInherited: (key: string) => boolean,
  ): void {
    for (const { key, names } of features) {
      const declared = properties.get(key);
      for (const name of names.filter((each) => !properties.has(each) && !isInherited(each)))
        properties.set(name, declared ? optional(declared, name) : undeclared(name));
    }
  }

  #isEverywhere(member: Member, isStatic: boolean): boolean {
    if (member.node.type === 'const') return true;
    if (hasMark(member, 'SecureContext') || hasMark(member, 'CrossOriginIsolated') || !isInWindows(member))
      return false;
    const lineage = this.#idl.lineage(member.owner).map(({ name }) => name);
    return this.#support.ofMember(lineage, keyOf(member), isStatic) === 'all';
  }

  #defineFamily(family: Family): void {
    const relatives = this.#idl.all('interface').filter(({ name }) => this.#familyOf(name) === family);
    const names = relatives.map(({ name }) => name);
    const prototype = prototypeName(family.name);
    const inherited = new Set(
      this.#idl
        .lineage(family.base)
        .flatMap(({ name }) => this.#objects.get(prototypeName(name))!.properties!.map(([key]) => key)),
    );
    const statics = relatives.flatMap(({ members }) =>
      members.filter((each) => isStatic(each) || each.node.type === 'const'),
    );
    const implied = relatives.flatMap((relative) => this.#implied.of(relative)).map((property) => optional(property));
    const members = this.#instanceProperties(prototype, relatives).filter(([key]) => !inherited.has(key));
    const tags = names.filter((name) => name.endsWith(family.root)).map(constantShape);

    this.#objects.set(family.name, {
      prototype: [builtinShape(family.base)],
      many: true,
      properties: [['prototype', '', builtinShape(prototype)], ...this.#properties(family.name, names, statics, true)],
    });
    this.#objects.set(prototype, {
      prototype: [builtinShape(prototypeName(family.base))],
      many: true,
      properties: [
        ['constructor', HIDDEN, builtinShape(family.name)],
        ['@@toStringTag', FLAG.configurable + FLAG.optional, ...tags],
        ...new Map(implied.map((property) => [property[0], property])).values(),
        ...members,
      ],
      slots: { getOwn: [builtinShape('describeMember')] },
    });
    this.#defineInstance(family.base, prototype);
  }

  /** The page's own global object, and `Window#` for those of the other frames. */
  #defineWindows(definitions: readonly Definition[]): void {
    const window = this.#idl.definitions.get('Window')!;
    const members = this.#instanceProperties('globalThis', [window]);
    const named = new Map<string, SurfaceProperty>();
    for (const definition of definitions.filter(
      (each) => isInWindows(each) && !hasMark(each, 'LegacyNoInterfaceObject'),
    )) {
      const { name } = definition;
      const presence = this.#support.ofGlobal(name);
      const isCertain = (presence === 'all' && !hasMark(definition, 'SecureContext')) || name === 'NodeFilter';
      const property: SurfaceProperty = [name, HIDDEN, builtinShape(this.#familyOf(name)?.name ?? name)];
      named.set(name, isCertain ? property : optional(property));
      for (const alias of markedNames(definition, 'LegacyWindowAlias')) named.set(alias, optional(property, alias));
      for (const factory of markedNames(definition, 'LegacyFactoryFunction'))
        named.set(factory, [factory, HIDDEN, property[2]]);
    }
    const isOfOtherScope = (key: string): boolean => this.#idl.definitions.has(key) || /_/.test(key);
    this.#addFeatures(named, this.#support.globals(), isOfOtherScope);
    const others = members.filter(([key]) => !named.has(key));
    this.#objects.set(GLOBALS, { properties: [...others, ...named.values()] });
    const ofFrames = others.filter(([key]) => /^[a-z]/.test(key));
    this.#objects.get('Window#')!.properties = ofFrames;
  }

  #defineStyles(): void {
    const flags = PLAIN + FLAG.volatile + FLAG.watched;
    const styles = this.#support
      .styleProperties()
      .map((key): SurfaceProperty => [key, flags, 'string', 'writeReflected']);
    this.#objects.get('CSSStyleProperties.prototype')!.properties!.push(...styles);
  }

  /** What SVG and MathML elements have in place of `HTMLElement.prototype`. */
  #defineForeignElements(): void {
    const keys = new Set([
      'constructor',
      '@@toStringTag',
      ...this.#idl.definitions.get('SVGElement')!.members.map(keyOf),
    ]);
    const html = this.#objects.get('HTMLElement.prototype')!;
    this.#objects.set('ForeignElement.prototype', {
      ...html,
      properties: html.properties!.filter(([key]) => keys.has(key)),
    });
  }
}

function unrecordedOf({ name, kind }: Definition): Feature[] {
  return (UNRECORDED[name]?.split(/\s+/) ?? []).flatMap((key) => {
    const sides = /^[A-Z\d_]+$/.test(key) ? [true, false] : [kind === 'namespace'];
    return sides.map((isStatic) => ({ key, isStatic, names: [key] }));
  });
}
