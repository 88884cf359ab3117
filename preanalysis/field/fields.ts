import type { ObjectTemplate, PropertyTemplate, ValueTemplate } from '../../models/templates.ts';
import { keyOfSpelling, spellingOf, type Key } from '../constraints/keys.ts';
import type { Values } from '../constraints/values.ts';
import { Signal } from '../solver/signal.ts';
import type { Node, Solver, Token } from '../solver/solver.ts';
import type { Conditions } from './conditions.ts';

/** The one location of a property name. */
export class Field {
  readonly accessors: Record<'get' | 'set', { functions: Node; exists: Signal } | undefined> = {
    get: undefined,
    set: undefined,
  };

  /** The values that have been assigned to it by name. */
  readonly writes: Node[] = [];
  /** The built-in classes that have a method of this name. */
  rivals: readonly string[] = [];

  constructor(readonly values: Node) {}
}

/** A program has these without naming them. */
const ALWAYS_KNOWN = ['Object', 'Function', 'Array', 'String', 'Number', 'Boolean', 'RegExp', 'Symbol', 'Promise']
  .flatMap((name) => `${name}.prototype`)
  .concat('globalThis');

/** The analysis tracks the values of these classes, or else never takes them for the user's objects. */
const TELLING_CLASSES = ['Array', 'Function', 'String', 'RegExp', 'Map', 'Set'];

/** Nearly every built-in has these, so by name they would only bring in all the built-ins. */
const UNTELLING = new Set(['constructor', 'name', 'length', '__proto__', 'caller', 'arguments', 'exports']);

/**
 * The locations by name. A built-in is found by its name too, once its owner is known: that is, once reachable code or
 * a model has mentioned the owner or something that inherits from it.
 */
export class Fields {
  readonly byKey = new Map<Key, Field>();
  readonly #slots = new Map<string, Node>();
  readonly #published = new Set<string>();
  /** By spelling, the known built-ins with such a property that nothing has asked for yet. */
  readonly #owners = new Map<string, ObjectTemplate[]>();
  readonly #byNode = new Map<Node, Field>();
  readonly #asked = new Set<string>();
  #written: Node | undefined;

  constructor(
    private readonly solver: Solver,
    private readonly values: Values,
    private readonly conditions: Conditions,
    /** Stands for every object that is not tracked. */
    private readonly untracked: Token,
    private readonly builtinGetterFound: (getter: Node, field: Field) => void,
  ) {
    for (const name of ALWAYS_KNOWN) this.publish(name);
  }

  field(key: Key): Field {
    let field = this.byKey.get(key);
    if (field) return field;
    this.byKey.set(key, (field = new Field(this.solver.node())));
    this.#byNode.set(field.values, field);
    const spelling = spellingOf(this.values, key);
    if (spelling === undefined) return field;
    this.#asked.add(spelling);
    const hasMethod = (name: string): boolean =>
      !!this.values.builtin(`${name}.prototype`)?.template?.property(spelling);
    if (!UNTELLING.has(spelling)) field.rivals = TELLING_CLASSES.filter(hasMethod);
    for (const owner of this.#owners.get(spelling) ?? []) this.#addBuiltin(field, owner.property(spelling));
    return field;
  }

  /** The field whose values the node is. */
  at(node: Node): Field | undefined {
    return this.#byNode.get(node);
  }

  write(field: Field, value: Node): void {
    field.writes.push(value);
    this.solver.include(value, field.values);
    if (this.#written) this.solver.include(value, this.#written);
  }

  /** All that is assigned to any name. */
  get written(): Node {
    if (this.#written) return this.#written;
    this.#written = this.solver.node();
    for (const { writes } of this.byKey.values()) for (const value of writes) this.solver.include(value, this.#written);
    return this.#written;
  }

  accessors(field: Field, kind: 'get' | 'set'): { functions: Node; exists: Signal } {
    return (field.accessors[kind] ??= { functions: this.solver.node(), exists: new Signal() });
  }

  defineAccessor(field: Field, kind: 'get' | 'set', source: Node): void {
    const { functions, exists } = this.accessors(field, kind);
    this.solver.include(source, functions);
    this.solver.when(
      source,
      (token) => !!this.values.entity(token)?.code,
      () => exists.raise(),
    );
  }

  slot(name: string): Node {
    let node = this.#slots.get(name);
    if (!node) this.#slots.set(name, (node = this.solver.node()));
    return node;
  }

  publish(name: string): void {
    if (this.#published.has(name)) return;
    this.#published.add(name);
    const template = this.values.builtin(name)?.template;
    if (!template) return;
    for (const spelling of template.keys()) {
      if (UNTELLING.has(spelling)) continue;
      const owners = this.#owners.get(spelling);
      if (this.#asked.has(spelling)) {
        this.#addBuiltin(this.field(keyOfSpelling(this.values, spelling)), template.property(spelling));
      } else if (owners) owners.push(template);
      else this.#owners.set(spelling, [template]);
    }
    for (const atom of template.prototype) if (atom.kind === 'builtin') this.publish(atom.name);
    for (const [slot, value] of Object.entries(template.slots ?? {})) {
      this.conditions.slotInUse(slot).raise();
      this.fill(this.slot(slot), value, true);
    }
  }

  /** Adds the built-ins of a template. Those that are no functions keep their identity only if `tracked`. */
  fill(node: Node, value: ValueTemplate | undefined, tracked: boolean): void {
    for (const atom of value ?? []) {
      const entity = atom.kind === 'builtin' ? this.values.builtin(atom.name) : undefined;
      if (!entity?.template) continue;
      const isKept = tracked || entity.code !== undefined || entity.className === 'Symbol';
      this.solver.add(node, isKept ? entity.token : this.untracked);
      this.publish(entity.template.name);
    }
  }

  #addBuiltin(field: Field, property: PropertyTemplate | undefined): void {
    this.fill(field.values, property?.value, false);
    if (property?.get) this.builtinGetterFound(this.values.builtinNode(property.get), field);
    if (property?.set) this.defineAccessor(field, 'set', this.values.builtinNode(property.set));
  }
}
