import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Primitive } from '../../frontend/ir/instructions.ts';
import type { ObjectTemplate, Realm } from '../../models/templates.ts';
import { ANY_STRING, Family, indexOf, makeToken, POOL, type Node, type Solver, type Token } from '../solver/solver.ts';
import type { Attribution } from './attribution.ts';
import type { Frame } from './frames.ts';

export { ANY_STRING, POOL };
export const UNDEFINED = makeToken(2, Family.exact);
const FIRST_FREE_INDEX = 3;

export interface Description {
  /** What `$classOf` gives; `Symbol` for a symbol. */
  readonly className: string;
  readonly template?: ObjectTemplate;
  readonly code?: IRFunction | 'call' | 'apply';
  /** Of a closure: the frame whose variables it sees, and the user's site on whose behalf it was made. */
  readonly home?: Frame;
  readonly maker?: Attribution;
  /** Its name in a contour. */
  readonly origin?: string;
}

/** An abstract object or symbol. */
export interface Entity extends Description {
  readonly token: Token;
}

export interface Tracking {
  /** Whether a flooded set may give up this object for POOL. */
  isPoolable(description: Description): boolean;
}

/** Gives tokens their meaning, and constants their nodes. Of the primitives, only constant strings have tokens. */
export class Values {
  readonly #entities: (Entity | undefined)[] = Array.from({ length: FIRST_FREE_INDEX });
  readonly #texts: (string | undefined)[] = Array.from({ length: FIRST_FREE_INDEX });
  readonly #strings = new Map<string, Token>();
  readonly #builtins = new Map<string, Entity | undefined>();
  readonly #constantNodes = new Map<Primitive, Node>();
  readonly #constants = new Map<Node, { value: Primitive }>();
  readonly nothing: Node;
  readonly undefined: Node;

  constructor(
    private readonly solver: Solver,
    private readonly realm: Realm,
    private readonly tracking: Tracking,
  ) {
    this.nothing = solver.fixed();
    this.undefined = this.constant(undefined);
  }

  create(description: Description): Entity {
    const poolable = description.className !== 'Symbol' && this.tracking.isPoolable(description);
    const token = makeToken(this.#entities.length, poolable ? Family.objects : Family.exact);
    const { className, template, code, home, maker, origin } = description;
    const entity = { token, className, template, code, home, maker, origin };
    this.#entities.push(entity);
    this.#texts.push(undefined);
    return entity;
  }

  /** Undefined if the host has no such built-in. */
  builtin(name: string): Entity | undefined {
    if (!this.#builtins.has(name)) {
      const template = this.realm.template(name);
      this.#builtins.set(name, template && this.create({ className: template.class, template, code: template.code }));
    }
    return this.#builtins.get(name);
  }

  builtinNode(name: string): Node {
    const entity = this.builtin(name);
    return entity ? this.solver.singleton(entity.token) : this.undefined;
  }

  string(text: string): Token {
    let token = this.#strings.get(text);
    if (token === undefined) {
      this.#strings.set(text, (token = makeToken(this.#entities.length, Family.strings)));
      this.#entities.push(undefined);
      this.#texts.push(text);
    }
    return token;
  }

  entity(token: Token): Entity | undefined {
    return this.#entities[indexOf(token)];
  }

  /** The text of a constant string. */
  text(token: Token): string | undefined {
    return this.#texts[indexOf(token)];
  }

  isObject(token: Token): boolean {
    const entity = this.entity(token);
    return entity ? entity.className !== 'Symbol' : token === POOL;
  }

  isString(token: Token): boolean {
    return token === ANY_STRING || this.text(token) !== undefined;
  }

  /** The node of a constant. It keeps the exact value, even of a number, until it is merged with another node. */
  constant(value: Primitive): Node {
    let node = this.#constantNodes.get(value);
    if (!node) {
      const tokens = typeof value === 'string' ? [this.string(value)] : [];
      this.#constantNodes.set(value, (node = this.newConstant(value, tokens)));
    }
    return node;
  }

  newConstant(value: Primitive, tokens: Token[]): Node {
    const node = this.solver.fixed(...tokens);
    this.#constants.set(node, { value });
    return node;
  }

  known(node: Node): { value: Primitive } | undefined {
    return node.mode === 'fixed' ? this.#constants.get(node) : undefined;
  }

  /** The one entity that the node will ever hold. */
  knownEntity(node: Node): Entity | undefined {
    const tokens = this.solver.tokens(node);
    return node.mode === 'fixed' && tokens.length === 1 ? this.entity(tokens[0]) : undefined;
  }
}
