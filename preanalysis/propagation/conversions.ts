import { via, type Account } from '../constraints/attribution.ts';
import type { Place } from '../constraints/calls.ts';
import { knownKey } from '../constraints/keys.ts';
import {
  ANY_BIGINT,
  ANY_NUMBER,
  ANY_STRING,
  FALSE,
  NULL,
  NUMERIC_STRING,
  TRUE,
  UNDEFINED,
} from '../constraints/values.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Propagation } from './propagation.ts';

type WrapperName = 'String' | 'Number' | 'Boolean' | 'BigInt' | 'Symbol';

interface Conversion {
  readonly primitives: Node;
  readonly account: Account;
}

export const isNullish = (token: Token): boolean => token === UNDEFINED || token === NULL;

/** The implicit conversions. */
export class Conversions {
  readonly #wrappers = new Map<WrapperName, Token>();
  readonly #conversions = new Map<Token, Conversion>();

  constructor(private readonly analysis: Propagation) {}

  /** Maps each token of the node to another, or to none. */
  map(node: Node, convert: (token: Token) => Token | undefined): Node {
    const { solver } = this.analysis;
    const result = solver.node();
    solver.forEach(node, (token) => {
      const converted = convert(token);
      if (converted !== undefined) solver.add(result, converted);
    });
    return result;
  }

  withoutNullish(node: Node): Node {
    return this.analysis.solver.filter(node, (token) => !isNullish(token));
  }

  /** The primitives of ⟦v⟧, and those returned by `Symbol.toPrimitive`, `valueOf` and `toString` of its objects. */
  toPrimitive(node: Node, place: Place): Node {
    const { solver, values, ledger } = this.analysis;
    if (node.mode === 'fixed' && !solver.tokens(node).some((token) => values.isObject(token))) return node;
    const result = solver.node();
    solver.forEach(node, (token) => {
      if (!values.isObject(token)) return solver.add(result, token);
      const { primitives, account } = this.#conversionOf(token);
      ledger.share(via(place.attribution, 'implicit'), account);
      solver.include(primitives, result);
    });
    return result;
  }

  toString(node: Node, place: Place): Node {
    if (this.analysis.values.known(node)) return this.toKey(node, place);
    return this.map(this.toKey(node, place), (key) => (this.analysis.values.isString(key) ? key : undefined));
  }

  toKey(node: Node, place: Place): Node {
    const { values, access } = this.analysis;
    const constant = values.known(node);
    if (constant) return values.constant(String(constant.value));
    if (knownKey(values, node) !== undefined) return node;
    return this.map(this.toPrimitive(node, place), (token) => {
      const key = access.keyOf(token);
      return key === ANY_NUMBER ? NUMERIC_STRING : key;
    });
  }

  /** `nullish` is what undefined and null become, if they do not throw. */
  toObject(node: Node, nullish?: Token): Node {
    return this.map(node, (token) => {
      if (isNullish(token)) return nullish;
      const name = this.wrapperName(token);
      return name ? this.#wrap(token, name) : token;
    });
  }

  wrapperName(token: Token): WrapperName | undefined {
    const { values } = this.analysis;
    if (values.isString(token)) return 'String';
    if (token === ANY_NUMBER) return 'Number';
    if (token === TRUE || token === FALSE) return 'Boolean';
    if (token === ANY_BIGINT) return 'BigInt';
    return values.entity(token)?.className === 'Symbol' ? 'Symbol' : undefined;
  }

  /** There is one wrapper object of each type. */
  #wrap(primitive: Token, name: WrapperName): Token {
    const { solver, values, heap, allocator } = this.analysis;
    let wrapper = this.#wrappers.get(name);
    if (wrapper === undefined) {
      wrapper = allocator.create(
        name === 'Symbol' ? 'SymbolObject' : name,
        values.builtinNode(`${name}.prototype`),
      ).token;
      this.#wrappers.set(name, wrapper);
    }
    solver.add(heap.slot(heap.object(wrapper), 'primitive'), name === 'String' ? ANY_STRING : primitive);
    return wrapper;
  }

  /** An object converts in the same way everywhere, so the sites share the work. */
  #conversionOf(object: Token): Conversion {
    let conversion = this.#conversions.get(object);
    if (conversion) return conversion;
    const { solver, values, access, calls, ledger } = this.analysis;
    const place = { frame: undefined, attribution: ledger.shared('implicit', 0) };
    const primitives = solver.node();
    this.#conversions.set(object, (conversion = { primitives, account: place.attribution.account }));

    const self = solver.singleton(object);
    const hint = solver.union(['default', 'number', 'string'].map((name) => values.constant(name)));
    const methods: [Node, Node[]][] = [
      [values.builtinNode('Symbol.toPrimitive'), [hint]],
      [values.constant('valueOf'), []],
      [values.constant('toString'), []],
    ];
    for (const [key, args] of methods) {
      solver.forEach(calls.call(access.get(self, key, place), self, args, place), (token) => {
        if (!values.isObject(token)) solver.add(primitives, token);
      });
    }
    return conversion;
  }
}
