import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Primitive } from '../../frontend/ir/instructions.ts';
import type { ObjectTemplate, Realm, ValueTemplate } from '../../models/templates.ts';
import type { Node, Region, Solver } from '../solver/solver.ts';
import { ANY_STRING, Family, familyOf, indexOf, makeToken, type Token } from '../solver/tokens.ts';
import type { Attribution } from './attribution.ts';
import type { Call } from './calls.ts';
import type { Frame } from './frames.ts';
import type { Properties } from './heap.ts';
import type { Selection } from './selections.ts';

/** Any number. Booleans, null and undefined have no tokens. */
export const NUMBER = makeToken(1, Family.exact);
const FIRST_FREE_INDEX = 2;

/** A function that a summary has made. It adds the constraints of a call. */
export type Native = (call: Call) => void;

export interface Description {
  /** What `$classOf` gives; `Symbol` for a symbol. */
  readonly className: string;
  readonly region: Region;
  /** The built-in from which it inherits at first. */
  readonly inherits?: string;
  readonly template?: ObjectTemplate;
  readonly code?: IRFunction | Native | 'call' | 'apply';
  /** Of a closure: the frame whose variables it sees, and the user's site on whose behalf it was made. */
  readonly home?: Frame;
  readonly maker?: Attribution;
  /** Of a pool: the tokens for which it stands. */
  readonly members?: Node;
  /** Of an instance: the class for which `new` made it. */
  readonly instanceOf?: Entity;
  readonly selection?: Selection;
}

/** An abstract object or symbol, or a pool of objects. */
export interface Entity extends Description {
  readonly token: Token;
  properties: Properties | undefined;
}

/** A string that is known, or known to start with `text`. */
export interface Text {
  readonly text: string;
  readonly isWhole: boolean;
}

export class Constant {
  constructor(readonly value: Primitive) {}
}

/** By family: the class of a pool. */
const POOL_CLASSES = ['', '', 'Object', 'Array', 'Function', 'Promise', 'Selection'];

/** Whether it stands for all the objects that hold only data of some kind. What is stored in those is not followed. */
export const isData = ({ className, template }: Description): boolean =>
  className === 'Data' ||
  (template !== undefined && /^(unknown(Data)?(Object|Array)|(thrown\w+|host|module)Error)$/.test(template.name));

function familyFor(description: Description): Family {
  const { className, code, template } = description;
  if (className === 'Symbol') return Family.symbols;
  if (template?.name === 'globalThis' || isData(description)) return Family.exact;
  if (code) return Family.functions;
  if (className === 'Promise') return Family.promises;
  return className === 'Array' || className === 'Arguments' ? Family.lists : Family.objects;
}

export const sourceOf = (entity: Entity | undefined): IRFunction | undefined =>
  typeof entity?.code === 'object' && entity.code.role === 'source' ? entity.code : undefined;

/** Gives tokens their meaning, and constants their nodes. */
export class Values {
  readonly #entities: (Entity | undefined)[] = Array.from({ length: FIRST_FREE_INDEX });
  readonly #texts: (Text | undefined)[] = Array.from({ length: FIRST_FREE_INDEX });
  readonly #strings = new Map<string, Token>();
  readonly #prefixes = new Map<string, Token>();
  readonly #builtins = new Map<string, Entity | undefined>();
  readonly #registry = new Map<string, Entity>();
  readonly #constants = new Map<Primitive, Node>();
  /** No value that is followed, such as a boolean that is not known. */
  readonly nothing: Node;
  readonly undefined: Node;
  readonly anyString: Node;
  readonly anyNumber: Node;
  readonly anyPrimitive: Node;

  constructor(
    private readonly solver: Solver,
    private readonly realm: Realm,
    private readonly builtinRegion: Region,
  ) {
    this.nothing = solver.fixed();
    this.undefined = this.constant(undefined);
    this.anyString = solver.fixed(ANY_STRING);
    this.anyNumber = solver.fixed(NUMBER);
    this.anyPrimitive = solver.fixed(ANY_STRING, NUMBER);
  }

  create(description: Description, family = familyFor(description)): Entity {
    const { className, region, inherits, template, code, home, maker, members, instanceOf, selection } = description;
    const token = makeToken(this.#entities.length, family, members !== undefined);
    const properties = undefined;
    const entity = {
      token,
      className,
      region,
      inherits,
      template,
      code,
      home,
      maker,
      members,
      instanceOf,
      selection,
      properties,
    };
    this.#entities.push(entity);
    this.#texts.push(undefined);
    return entity;
  }

  createPool(family: Family, region: Region): Entity {
    return this.create({ className: POOL_CLASSES[family], region, members: this.solver.node(undefined) }, family);
  }

  /** Undefined if the host has no such built-in. */
  builtin(name: string): Entity | undefined {
    let entity = this.#builtins.get(name);
    if (entity || this.#builtins.has(name)) return entity;
    const template = this.realm.template(name);
    entity =
      template && this.create({ className: template.class, region: this.builtinRegion, template, code: template.code });
    this.#builtins.set(name, entity);
    return entity;
  }

  builtinNode(name: string): Node {
    const entity = this.builtin(name);
    return entity ? this.nodeOf(entity) : this.undefined;
  }

  /** What `Symbol.for` gives. */
  registeredSymbol(name: string): Node {
    let symbol = this.#registry.get(name);
    if (!symbol) this.#registry.set(name, (symbol = this.create({ className: 'Symbol', region: this.builtinRegion })));
    return this.nodeOf(symbol);
  }

  nodeOf({ token }: Entity): Node {
    return this.solver.singleton(token);
  }

  /** The tokens of a value in a template. */
  tokensOf(value: ValueTemplate | undefined): Token[] {
    return (value ?? []).flatMap((atom) => {
      if (atom.kind === 'builtin') return this.builtin(atom.name)?.token ?? [];
      if (atom.kind === 'constant') return this.constant(atom.value).items;
      return atom.type === 'boolean' ? [] : atom.type === 'string' ? ANY_STRING : NUMBER;
    });
  }

  string(text: string, isWhole = true): Token {
    const tokens = isWhole ? this.#strings : this.#prefixes;
    let token = tokens.get(text);
    if (token === undefined) {
      tokens.set(text, (token = makeToken(this.#entities.length, Family.strings)));
      this.#entities.push(undefined);
      this.#texts.push({ text, isWhole });
    }
    return token;
  }

  entity(token: Token): Entity | undefined {
    return this.#entities[indexOf(token)];
  }

  text(token: Token): Text | undefined {
    return this.#texts[indexOf(token)];
  }

  /** The object, if the token is one. */
  object(token: Token): Entity | undefined {
    const entity = this.entity(token);
    return entity?.className === 'Symbol' || familyOf(token) === Family.selections ? undefined : entity;
  }

  /** Where the properties of the token are found: in itself, or in the prototype of a primitive. */
  holder(token: Token): Entity | undefined {
    const entity = this.entity(token);
    if (entity) return entity.className === 'Symbol' ? this.builtin('Symbol.prototype') : entity;
    return this.builtin(token === NUMBER ? 'Number.prototype' : 'String.prototype');
  }

  isCallable(token: Token): boolean {
    return familyOf(token) === Family.functions || this.entity(token)?.code !== undefined;
  }

  /** The node of a constant. It keeps the exact value, even of a number, until it is merged with another node. */
  constant(value: Primitive): Node {
    let node = this.#constants.get(value);
    if (node) return node;
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    node = this.solver.fixed(...(typeof value === 'string' ? [this.string(value)] : isNumber ? [NUMBER] : []));
    node.meaning = new Constant(value);
    this.#constants.set(value, node);
    return node;
  }

  known({ meaning }: Node): Constant | undefined {
    return meaning instanceof Constant ? meaning : undefined;
  }

  /** The one entity that the node will ever hold. */
  knownEntity({ isFixed, items }: Node): Entity | undefined {
    return isFixed && items.length === 1 ? this.entity(items[0]) : undefined;
  }
}

/** Whether the node can never hold a token. */
export const isVoid = ({ isFixed, items }: Node): boolean => isFixed && items.length === 0;
