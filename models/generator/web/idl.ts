import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as webidl from 'webidl2';
import { packageFolder } from '../declarations.ts';
import { NONSTANDARD_IDL } from './nonstandard.ts';

/** A named type, or a generic one such as `sequence`, with the type of what it holds. */
export interface Alternative {
  readonly name: string;
  readonly content?: Type;
}

/** The members of a union, without typedefs. A nullable type has the alternative `null`. */
export type Type = readonly Alternative[];

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  readonly isVariadic: boolean;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly result: Type;
}

export type MemberNode = webidl.IDLInterfaceMemberType | webidl.FieldType;

export interface Member<Node extends MemberNode = MemberNode> {
  readonly node: Node;
  /** The name of the definition that has it. */
  readonly owner: string;
  /** The short name of the specification that declares it. */
  readonly spec: string;
  /** Its own extended attributes, and those of the partial definition or mixin that it is written in. */
  readonly marks: readonly webidl.ExtendedAttribute[];
}

/** An interface, callback interface, namespace or dictionary, with its partial definitions and mixins. */
export interface Definition {
  readonly name: string;
  readonly kind: Container['type'];
  readonly parent: string | undefined;
  readonly spec: string;
  readonly marks: readonly webidl.ExtendedAttribute[];
  readonly members: Member[];
}

type Container = Extract<webidl.IDLRootType, { members: unknown }>;
type Marked = Pick<Member, 'marks'>;

export const hasMark = ({ marks }: Marked, name: string): boolean => marks.some((mark) => mark.name === name);

/** The names that an extended attribute such as `[Exposed=(Window,Worker)]` lists. */
export const markedNames = ({ marks }: Marked, name: string): string[] =>
  marks.flatMap(({ name: own, rhs }) => {
    if (own !== name || !rhs) return [];
    return Array.isArray(rhs.value) ? rhs.value.map(({ value }) => value) : [rhs.value ?? '*'];
  });

export function isInWindows({ marks }: Marked): boolean {
  const scopes = markedNames({ marks: marks.filter(({ name }) => name === 'Exposed').slice(0, 1) }, 'Exposed');
  return scopes.length === 0 || scopes.includes('Window') || scopes.includes('*');
}

/** The members of one kind. */
export const membersOf = <Kind extends MemberNode['type']>(
  members: readonly Member[],
  kind: Kind,
): Member<Extract<MemberNode, { type: Kind }>>[] =>
  members.filter((member): member is Member<Extract<MemberNode, { type: Kind }>> => member.node.type === kind);

/** The specifications use these names without declaring them. */
const ALIASES = new Map([
  ['WindowProxy', 'Window'],
  ['CSSOMString', 'DOMString'],
  ['SVGRect', 'DOMRect'],
  ['SVGPoint', 'DOMPoint'],
  ['SVGMatrix', 'DOMMatrix'],
]);

function readSpecifications(): (readonly [spec: string, node: webidl.IDLRootType])[] {
  const folder = packageFolder('@webref/idl');
  // The models of the language have WebAssembly.
  const files = readdirSync(folder).filter((file) => file.endsWith('.idl') && !file.startsWith('wasm-'));
  const texts = files.sort().map((file) => [file.slice(0, -'.idl'.length), readFileSync(join(folder, file), 'utf8')]);
  return [...texts, ['nonstandard', NONSTANDARD_IDL]].flatMap(([spec, text]) =>
    webidl.parse(text).map((node) => [spec, node] as const),
  );
}

/** The Web IDL of all web specifications. */
export class WebIdl {
  readonly definitions = new Map<string, Definition>();
  readonly #typedefs = new Map<string, webidl.IDLTypeDescription>();
  readonly #callbacks = new Map<string, webidl.CallbackType>();
  readonly #enums = new Set<string>();

  constructor() {
    const nodes = readSpecifications();
    for (const [spec, node] of nodes) {
      if (node.type === 'typedef') this.#typedefs.set(node.name, node.idlType);
      else if (node.type === 'callback') this.#callbacks.set(node.name, node);
      else if (node.type === 'enum') this.#enums.add(node.name);
      else if (node.type !== 'includes' && !node.partial) this.#define(spec, node);
    }
    for (const [spec, node] of nodes) if ('members' in node) this.#addMembers(spec, node);
    for (const [, node] of nodes) {
      if (node.type !== 'includes') continue;
      const { members } = this.definitions.get(node.includes)!;
      this.definitions.get(node.target)?.members.push(...members.map((member) => ({ ...member, owner: node.target })));
    }
  }

  all(kind: Definition['kind']): Definition[] {
    return [...this.definitions.values()].filter((definition) => definition.kind === kind);
  }

  /** The definition and those that it inherits from, nearest first. */
  lineage(name: string | undefined): Definition[] {
    const definition = this.definitions.get(name ?? '');
    return definition ? [definition, ...this.lineage(definition.parent)] : [];
  }

  inherits(name: string, ancestor: string): boolean {
    return this.lineage(name).some((definition) => definition.name === ancestor);
  }

  typeOf(node: webidl.IDLTypeDescription): Type {
    const nullable = node.nullable ? [{ name: 'null' }] : [];
    if (node.union) return [...nullable, ...node.idlType.flatMap((member) => this.typeOf(member))];
    if (node.generic) return [...nullable, { name: node.generic, content: this.typeOf(node.idlType.at(-1)!) }];
    const typedef = this.#typedefs.get(node.idlType);
    if (typedef) return [...nullable, ...this.typeOf(typedef)];
    return [
      ...nullable,
      { name: this.#enums.has(node.idlType) ? 'DOMString' : (ALIASES.get(node.idlType) ?? node.idlType) },
    ];
  }

  signatureOf(node: { arguments: webidl.Argument[]; idlType?: webidl.IDLTypeDescription | null }): Signature {
    return {
      parameters: node.arguments.map(({ name, idlType, variadic }) => ({
        name,
        type: this.typeOf(idlType),
        isVariadic: variadic,
      })),
      result: node.idlType ? this.typeOf(node.idlType) : [{ name: 'DOMString' }],
    };
  }

  /** How a callback of that type is called. An object of a callback interface is called by its `method`. */
  callback(name: string): (Signature & { readonly method?: string }) | undefined {
    const callback = this.#callbacks.get(name);
    if (callback) return this.signatureOf(callback);
    const definition = this.definitions.get(name);
    if (definition?.kind !== 'callback interface') return undefined;
    const [{ node }] = membersOf(definition.members, 'operation');
    return { ...this.signatureOf(node), method: node.name! };
  }

  #define(spec: string, node: Container): void {
    const parent = node.inheritance ?? undefined;
    this.definitions.set(node.name, {
      name: node.name,
      kind: node.type,
      parent,
      spec,
      marks: node.extAttrs,
      members: [],
    });
  }

  #addMembers(spec: string, { name, members, extAttrs, partial, type }: Container): void {
    const shared = partial || type === 'interface mixin' ? extAttrs : [];
    const added = members.map((node) => ({ node, owner: name, spec, marks: [...node.extAttrs, ...shared] }));
    this.definitions.get(name)?.members.push(...added);
  }
}

export const isText = ({ name }: Alternative): boolean => /^(DOM|USV|Byte)String$/.test(name);
export const isInteger = ({ name }: Alternative): boolean => /^(unsigned )?(byte|octet|short|long( long)?)$/.test(name);
export const isNumber = (type: Alternative): boolean => isInteger(type) || /\b(float|double)$/.test(type.name);
export const isList = ({ name }: Alternative): boolean => /^(sequence|FrozenArray|ObservableArray)$/.test(name);
export const isTypedArray = ({ name }: Alternative): boolean => /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/.test(name);
