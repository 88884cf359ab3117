import { via } from '../constraints/attribution.ts';
import type { Place } from '../constraints/calls.ts';
import { knownKey, type Key } from '../constraints/keys.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Container } from './containers.ts';
import type { FieldBased } from './field-based.ts';
import type { Field } from './fields.ts';

/** Property access by name. */
export class Access {
  /** Every module has an `exports`, which only the module's own object tells apart. */
  readonly #exports: Key;
  readonly #gettersRun = new Set<Field>();
  /** By key: what the user's code last read with it. */
  readonly #computedReads = new Map<Node, Node>();
  readonly #parents = new Map<Token, Node>();
  readonly #straySlots = new Map<string, Node>();

  constructor(private readonly analysis: FieldBased) {
    this.#exports = analysis.values.string('exports');
  }

  /** r = o.p, in the user's code:  ⟦r⟧ = ⟦p⟧, whatever o is. */
  getByName(base: Node, key: Key, place: () => Place): Node {
    const { analysis } = this;
    if (key === this.#exports || analysis.containers.isIndex(key)) return this.#getOwn(base, key);
    const field = analysis.fields.field(key);
    this.#callAccessors(field, 'get', base, [], place);
    return field.values;
  }

  /** r = o[k], in a model or with a computed key: what the containers in ⟦o⟧ hold. */
  get(base: Node, key: Node): Node {
    const { solver, values, containers } = this.analysis;
    const known = knownKey(values, key);
    if (known !== undefined) return this.#getOwn(base, known);
    const result = solver.node();
    this.forEachContainer(base, (container) => solver.include(containers.everything(container), result));
    this.#forEachName(key, (name) => solver.include(this.#readField(name), result));
    return result;
  }

  /** o.p = v:  ⟦v⟧ ⊆ ⟦p⟧, and ⟦v⟧ ⊆ c.p for each container c ∈ ⟦o⟧. */
  set(base: Node, key: Node, value: Node, place?: () => Place): void {
    const { solver, values, containers, fields } = this.analysis;
    if (!this.analysis.mayBeTracked(value)) return;
    const known = knownKey(values, key);
    if (known === undefined) {
      this.forEachContainer(base, (container) => solver.include(value, containers.unnamed(container)));
      this.#forEachName(key, (name) => solver.include(value, fields.field(name).values));
      return;
    }
    this.forEachContainer(base, (container) => {
      if (!container.isList || containers.isIndex(known)) solver.include(value, containers.named(container, known));
    });
    if (containers.isIndex(known)) return;
    const field = fields.field(known);
    if (known !== this.#exports) fields.write(field, value);
    else this.#whenUntracked(base, () => solver.include(value, field.values));
    if (place) this.#callAccessors(field, 'set', base, [value], place);
  }

  getComputed(base: Node, key: Node): Node {
    const result = this.get(base, key);
    if (key.mode !== 'fixed') this.#computedReads.set(key, result);
    return result;
  }

  /** `to[k] = from[k]` leaves every function under its name, so only between lists does it move anything. */
  setComputed(base: Node, key: Node, value: Node): void {
    const { solver, values, containers } = this.analysis;
    const read = this.#computedReads.get(key);
    if (!read) return this.set(base, key, value);
    const lists = solver.filter(base, (token) => !!containers.of(token)?.isList);
    this.set(lists, read === value ? values.nothing : key, value);
  }

  defineAccessor(key: Node, kind: 'get' | 'set', functions: Node): void {
    const { values, fields } = this.analysis;
    // An accessor that a model gives to one object of its own says nothing about the name.
    if (values.knownEntity(functions)?.template) return;
    const define = (name: Key): void => fields.defineAccessor(fields.field(name), kind, functions);
    const known = knownKey(values, key);
    if (known !== undefined) return define(known);
    this.#forEachName(key, define);
    this.analysis.leak(functions);
  }

  /** A slot is kept per container. Where the object is not one, it is kept by name. */
  slot(base: Node, name: string): Node {
    const { solver, containers, fields } = this.analysis;
    const result = solver.node();
    solver.include(this.#straySlot(name), result);
    this.forEachContainer(base, (container) => solver.include(containers.slot(container, name), result));
    this.#whenUntracked(base, () => solver.include(fields.slot(name), result));
    return result;
  }

  setSlot(base: Node, name: string, value: Node): void {
    const { solver, containers, fields, conditions } = this.analysis;
    conditions.slotInUse(name).raise();
    if (!this.analysis.mayBeTracked(value)) return;
    solver.include(value, fields.slot(name));
    this.forEachContainer(base, (container) => solver.include(value, containers.slot(container, name)));
    this.#whenUntracked(base, () => solver.include(value, this.#straySlot(name)));
  }

  /** Only a derived class keeps its prototype, which `super()` calls. */
  setPrototype(base: Node, prototype: Node): void {
    const derived = this.analysis.values.knownEntity(base);
    if (derived?.code) this.analysis.solver.include(prototype, this.#parentOf(derived.token));
  }

  prototypeOf(base: Node): Node {
    const { solver, values, untracked } = this.analysis;
    const result = solver.node();
    solver.add(result, untracked);
    solver.forEach(base, (token) => {
      const code = values.entity(token)?.code;
      if (typeof code === 'object' && !code.callable) solver.include(this.#parentOf(token), result);
    });
    return result;
  }

  #parentOf(derived: Token): Node {
    let node = this.#parents.get(derived);
    if (!node) this.#parents.set(derived, (node = this.analysis.solver.node()));
    return node;
  }

  forEachContainer(base: Node, visit: (container: Container) => void): void {
    const { solver, containers } = this.analysis;
    solver.forEach(base, (token) => {
      const container = containers.of(token);
      if (container) visit(container);
    });
  }

  #getOwn(base: Node, key: Key): Node {
    const { solver, containers } = this.analysis;
    const result = solver.node();
    const isIndex = containers.isIndex(key);
    const byName = (): void => {
      if (!isIndex) solver.include(this.#readField(key), result);
    };
    this.forEachContainer(base, (container) => {
      solver.include(containers.named(container, key), result);
      if (isIndex || container.template === 'none') solver.include(containers.unnamed(container), result);
      if (container.template) containers.addInherited(container, key, result);
      else byName();
    });
    if (!isIndex) this.#whenUntracked(base, byName);
    return result;
  }

  /** The values of a name. Its getters run, but on behalf of no site. */
  #readField(key: Key): Node {
    const { fields, ledger, values } = this.analysis;
    const field = fields.field(key);
    if (!this.#gettersRun.has(field)) {
      this.#gettersRun.add(field);
      const place = (): Place => ({ frame: undefined, attribution: ledger.shared('accessor') });
      this.#callAccessors(field, 'get', values.nothing, [], place);
    }
    return field.values;
  }

  #callAccessors(field: Field, kind: 'get' | 'set', receiver: Node, positional: Node[], place: () => Place): void {
    const { solver, fields, calls } = this.analysis;
    const { functions, exists } = fields.accessors(field, kind);
    exists.when(() => {
      const { frame, attribution } = place();
      const result = kind === 'get' ? field.values : solver.node();
      calls.invoke(functions, {
        frame,
        attribution: via(attribution, 'accessor'),
        receiver,
        args: { positional },
        result,
      });
    });
  }

  /** The constant strings and the symbols that are seen to reach a computed key. */
  #forEachName(key: Node, visit: (name: Key) => void): void {
    const { solver, values } = this.analysis;
    solver.forEach(key, (token) => {
      const isName = values.text(token) !== undefined || values.entity(token)?.className === 'Symbol';
      if (isName && token !== this.#exports) visit(token);
    });
  }

  /** Runs the action if the node holds an object that is no container, or in the end holds no object at all. */
  #whenUntracked(base: Node, action: () => void): void {
    const { solver, values, containers } = this.analysis;
    solver.when(base, (token) => values.isObject(token) && !containers.of(token), action);
    const hasObject = (): boolean => solver.tokens(base).some((token) => values.isObject(token));
    if (hasObject() || values.known(base)) return;
    solver.atRest(() => {
      if (!hasObject()) action();
    });
  }

  #straySlot(name: string): Node {
    let node = this.#straySlots.get(name);
    if (!node) this.#straySlots.set(name, (node = this.analysis.solver.node()));
    return node;
  }
}
