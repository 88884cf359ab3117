import { via } from '../constraints/attribution.ts';
import type { Place } from '../constraints/calls.ts';
import { knownKey, type Key } from '../constraints/keys.ts';
import {
  ANY_BIGINT,
  ANY_NUMBER,
  ANY_STRING,
  FALSE,
  NULL,
  NUMERIC_STRING,
  POOL,
  TRUE,
  UNDEFINED,
} from '../constraints/values.ts';
import { Signal } from '../solver/signal.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { AccessorKind, HeapObject } from './heap.ts';
import { exoticPrefix } from './lookups.ts';
import type { Propagation } from './propagation.ts';

const NAMES_OF_PRIMITIVES = new Map([
  [UNDEFINED, 'undefined'],
  [NULL, 'null'],
  [TRUE, 'true'],
  [FALSE, 'false'],
]);

/** One property access, as its accessors and traps need to know it. */
interface Operation {
  readonly base: Node;
  readonly key: Node;
  readonly place: Place;
  readonly result: Node;
}

/** The language's property operations. */
export class Access {
  /** Raised when the program first has a proxy or a typed array. Until then no access looks for one. */
  readonly exoticsExist = new Signal();
  /** By `arguments` object, and for POOL: raised when one of its elements is written. */
  readonly #elementWrites = new Map<Token, Signal>();

  constructor(private readonly analysis: Propagation) {}

  /** r = o[k]:  lookup(t, k) ⊆ ⟦r⟧ for each t ∈ ⟦o⟧, and so is what the getters found there return. */
  get(base: Node, key: Node, place: Place, receiver = base): Node {
    const { solver, values, lookups, heap } = this.analysis;
    const result = solver.node();
    const operation = { base, key, place, result };
    this.#forEachKeyWithAccessors(operation, 'get', receiver, [], (name) =>
      solver.forEach(base, (token) => {
        const holder = this.holderOf(token);
        if (holder === undefined) return;
        if (values.isString(token)) {
          if (heap.covers(name, values.string('length'))) solver.add(result, ANY_NUMBER);
          if (name === ANY_STRING || heap.covers(ANY_NUMBER, name)) solver.add(result, ANY_STRING);
        }
        solver.include(lookups.lookup(holder, name, 'value'), result);
      }),
    );
    this.exoticsExist.when(() => this.#trap('Get', operation, [receiver]));
    return result;
  }

  /** o[k] = v:  ⟦v⟧ ⊆ t.k for each t ∈ ⟦o⟧, and the setters that t has or inherits are called with ⟦v⟧. */
  set(base: Node, key: Node, value: Node, place: Place, receiver = base): void {
    const { solver, values, lookups, conversions } = this.analysis;
    const operation = { base, key, place, result: solver.node() };
    this.#forEachKeyWithAccessors(operation, 'set', receiver, [value], (name) => {
      if (name === values.string('length')) conversions.toPrimitive(value, place);
      this.forEachObject(receiver, (object) => this.store(object, name, value, true));
      // The lookup brings the setters of built-ins to light.
      this.forEachObject(base, ({ token }) => lookups.lookup(token, name, 'value'));
    });
    this.exoticsExist.when(() => this.#trap('Set', operation, [value, receiver]));
  }

  has(base: Node, key: Node, place: Place): void {
    const operation = { base, key, place, result: this.analysis.solver.node() };
    this.forEachKey(key, place, () => undefined);
    this.exoticsExist.when(() => this.#trap('Has', operation, []));
  }

  delete(base: Node, key: Node, place: Place): void {
    const operation = { base, key, place, result: this.analysis.solver.node() };
    this.removeOwn(base, key, place);
    this.exoticsExist.when(() => this.#trap('Delete', operation, []));
  }

  removeOwn(base: Node, key: Node, place: Place): void {
    const { heap } = this.analysis;
    this.forEachOwn(base, key, place, (object, name) =>
      heap.forEachMatch(object, name, (property) => property.deleted?.raise()),
    );
  }

  define(base: Node, key: Node, value: Node, kind: 'value' | AccessorKind, enumerable: boolean, place: Place): void {
    const { heap, values } = this.analysis;
    this.forEachOwn(base, key, place, (object, name) => {
      // An accessor may lack its getter, and then reads as undefined.
      this.store(object, name, kind === 'value' ? value : values.undefined, enumerable);
      if (kind !== 'value') heap.defineAccessor(heap.property(object, name), kind, value);
    });
  }

  store(object: HeapObject, key: Key, value: Node, enumerable: boolean): void {
    const { solver, heap } = this.analysis;
    solver.include(value, heap.write(object, key, enumerable).value);
    const elementWrite = object.token === POOL ? this.elementWrite(POOL) : this.#elementWrites.get(object.token);
    if (elementWrite && (key === ANY_STRING || heap.covers(ANY_NUMBER, key))) elementWrite.raise();
  }

  elementWrite(token: Token): Signal {
    let signal = this.#elementWrites.get(token);
    if (!signal) this.#elementWrites.set(token, (signal = new Signal()));
    return signal;
  }

  forEachObject(base: Node, visit: (object: HeapObject) => void): void {
    const { solver, values, heap } = this.analysis;
    solver.forEach(base, (token) => {
      if (values.isObject(token)) visit(heap.object(token));
    });
  }

  forEachOwn(base: Node, key: Node, place: Place, visit: (object: HeapObject, key: Key) => void): void {
    this.forEachKey(key, place, (name) => this.forEachObject(base, (object) => visit(object, name)));
  }

  /** Visits each key that the values of the node convert to. */
  forEachKey(node: Node, place: Place, visit: (key: Key) => void): void {
    const { solver, values, conversions } = this.analysis;
    const known = knownKey(values, node);
    if (known !== undefined) return visit(known);
    solver.forEach(conversions.toPrimitive(node, place), (token) => visit(this.keyOf(token)));
  }

  keyOf(primitive: Token): Key {
    if (primitive === NUMERIC_STRING || primitive === ANY_BIGINT) return ANY_NUMBER;
    const name = NAMES_OF_PRIMITIVES.get(primitive);
    return name === undefined ? primitive : this.analysis.values.string(name);
  }

  /** The object at which a lookup on this value starts. */
  holderOf(token: Token): Token | undefined {
    const { values, conversions } = this.analysis;
    if (values.isObject(token)) return token;
    const wrapper = conversions.wrapperName(token);
    return wrapper && values.builtin(`${wrapper}.prototype`)?.token;
  }

  #forEachKeyWithAccessors(
    { base, key, place, result }: Operation,
    kind: AccessorKind,
    receiver: Node,
    args: Node[],
    visit: (key: Key) => void,
  ): void {
    const { solver, heap, lookups, calls, conversions } = this.analysis;
    let accessors: Node | undefined;
    const callAccessors = (): Node => {
      const callee = solver.node();
      const attribution = via(place.attribution, 'accessor');
      const self = receiver === base ? conversions.withoutNullish(base) : receiver;
      calls.invoke(callee, { frame: place.frame, attribution, receiver: self, args: { positional: args }, result });
      return callee;
    };
    this.forEachKey(key, place, (name) => {
      visit(name);
      heap.whenAccessorExists(kind, name, () =>
        solver.forEach(base, (token) => {
          const holder = this.holderOf(token);
          if (holder !== undefined) solver.include(lookups.lookup(holder, name, kind), (accessors ??= callAccessors()));
        }),
      );
    });
  }

  /** A proxy answers for every key, and a typed array for the numeric ones, through a helper of the models. */
  #trap(trap: 'Get' | 'Set' | 'Has' | 'Delete', { base, key, place, result }: Operation, args: Node[]): void {
    const { solver, values, heap, lookups, calls, conversions } = this.analysis;
    const known = knownKey(values, key);
    let byPrefix: Map<string, Node> | undefined;
    const exotics = solver.node('unbounded');
    this.forEachObject(base, ({ token }) => solver.include(lookups.exotics(token), exotics));
    solver.forEach(exotics, (exotic) => {
      const prefix = exoticPrefix(values.entity(exotic)?.className)!;
      if (prefix === 'typedArray' && known !== undefined && !heap.covers(ANY_NUMBER, known)) return;
      let objects = byPrefix?.get(prefix);
      if (!objects) {
        (byPrefix ??= new Map<string, Node>()).set(prefix, (objects = solver.node()));
        const operands = [objects, conversions.toKey(key, place), ...args];
        const helper = values.builtinNode(prefix + trap);
        const trapPlace = { frame: place.frame, attribution: via(place.attribution, 'implicit') };
        solver.include(calls.call(helper, values.undefined, operands, trapPlace), result);
      }
      solver.add(objects, exotic);
    });
  }
}
