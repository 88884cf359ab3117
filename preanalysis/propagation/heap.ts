import type { ObjectTemplate, ValueTemplate } from '../../models/templates.ts';
import { isNumeric, keyOfSpelling, spellingOf, type Key } from '../constraints/keys.ts';
import { ANY_NUMBER, ANY_STRING, NUMERIC_STRING, POOL, UNDEFINED, type Values } from '../constraints/values.ts';
import { Signal } from '../solver/signal.ts';
import type { Node, Solver, Token } from '../solver/solver.ts';

export type AccessorKind = 'get' | 'set';

/** An own property of an abstract object. Under the keys ANY_NUMBER and ANY_STRING: those written under such a key. */
export class Property {
  readonly accessors: Record<AccessorKind, Node | undefined> = { get: undefined, set: undefined };
  presence: 'none' | 'hidden' | 'enumerable' = 'none';
  /** Of a property that the object has from birth: raised when it may be deleted. Others may always be absent. */
  deleted: Signal | undefined = undefined;

  constructor(
    readonly key: Key,
    readonly value: Node,
  ) {}
}

export class HeapObject {
  readonly properties = new Map<Key, Property>();
  slots: Map<string, Node> | undefined = undefined;
  /** Raised when POOL comes to stand for it, so that whatever is done to POOL may be done to it. */
  readonly pooled = new Signal();
  /** Told of each property when it is first touched, and of each when it is first written. */
  watchers: ((property: Property) => void)[] | undefined = undefined;
  keyWatchers: ((property: Property) => void)[] | undefined = undefined;

  constructor(
    readonly token: Token,
    readonly prototypes: Node,
    readonly template: ObjectTemplate | undefined,
  ) {}
}

/** The own state of every abstract object. A built-in's properties are read from its template when first touched. */
export class Heap {
  readonly objects = new Map<Token, HeapObject>();
  readonly #accessorSignals: Record<AccessorKind, Map<Key, Signal>> = { get: new Map(), set: new Map() };
  readonly #anyAccessor = { get: new Signal(), set: new Signal() };
  readonly #numericAccessor = { get: new Signal(), set: new Signal() };

  /** What has been written to POOL, and a copy of all that its members have or inherit. */
  readonly pool: HeapObject;
  readonly poolContents: HeapObject;

  constructor(
    private readonly solver: Solver,
    private readonly values: Values,
  ) {
    this.pool = this.object(POOL);
    this.poolContents = new HeapObject(POOL, values.nothing, undefined);
  }

  object(token: Token): HeapObject {
    let object = this.objects.get(token);
    if (!object) {
      const template = this.values.entity(token)?.template;
      this.objects.set(token, (object = new HeapObject(token, this.solver.node(), template)));
      if (template) this.#fill(object.prototypes, template.prototype);
      if (template?.numeric) this.#fill(this.write(object, ANY_NUMBER, true).value, template.numeric);
      if (template?.other) this.#fill(this.write(object, ANY_STRING, true).value, template.other);
    }
    return object;
  }

  /** Whether a write under `wildcard` may be a write under `key`. */
  covers(wildcard: Key, key: Key): boolean {
    if (wildcard === key) return true;
    if (wildcard !== ANY_STRING && wildcard !== ANY_NUMBER) return false;
    const name = this.values.text(key);
    return wildcard === ANY_STRING ? name !== undefined || key === ANY_NUMBER : name !== undefined && isNumeric(name);
  }

  property(object: HeapObject, key: Key): Property {
    let property = object.properties.get(key);
    if (property) return property;
    object.properties.set(key, (property = new Property(key, this.solver.node())));
    if (object.template) this.#fromTemplate(object, object.template, property);
    for (const watcher of object.watchers?.slice() ?? []) watcher(property);
    return property;
  }

  /** The property, which from now on may be present. */
  write(object: HeapObject, key: Key, enumerable: boolean): Property {
    const property = this.property(object, key);
    this.#markPresent(object, property, enumerable);
    return property;
  }

  /** Gives a new object a property that is there until it is deleted. */
  initialize(object: HeapObject, key: Key, value: Node, enumerable: boolean): void {
    const property = this.write(object, key, enumerable);
    property.deleted ??= new Signal();
    this.solver.include(value, property.value);
  }

  /** Runs the action once the object may lack the property. */
  whenAbsent(object: HeapObject, key: Key, action: () => void): void {
    const deleted = isWildcard(key) ? undefined : this.property(object, key).deleted;
    if (!deleted) return action();
    deleted.when(action);
    object.pooled.when(() => deleted.raise());
  }

  /** Visits every property, present or future, that a read under `key` may find. */
  forEachMatch(object: HeapObject, key: Key, visit: (property: Property) => void): void {
    this.#withPool(object, (part) => this.#forEachOwnMatch(part, key, visit));
  }

  /** Visits the objects that hold the state of this one. */
  #withPool(object: HeapObject, visit: (part: HeapObject) => void): void {
    visit(object);
    if (object === this.pool) visit(this.poolContents);
    else object.pooled.when(() => visit(this.pool));
  }

  #forEachOwnMatch(object: HeapObject, key: Key, visit: (property: Property) => void): void {
    if (!isWildcard(key)) {
      visit(this.property(object, key));
      if (this.covers(ANY_STRING, key)) visit(this.property(object, ANY_STRING));
      if (this.covers(ANY_NUMBER, key)) visit(this.property(object, ANY_NUMBER));
      return;
    }
    for (const spelling of object.template?.keys() ?? []) {
      const listed = keyOfSpelling(this.values, spelling);
      if (this.covers(key, listed)) this.property(object, listed);
    }
    this.watch(object, (property) => {
      if (property.key === ANY_STRING || this.covers(key, property.key)) visit(property);
    });
  }

  /** Visits every property that is or will be touched. */
  watch(object: HeapObject, watcher: (property: Property) => void): void {
    (object.watchers ??= []).push(watcher);
    for (const property of [...object.properties.values()]) watcher(property);
  }

  /** Visits the own keys, as values, and whether each may be enumerable. It may repeat them. */
  forEachKey(object: HeapObject, visit: (key: Token, enumerable: boolean) => void): void {
    this.#withPool(object, (part) => this.#forEachOwnKey(part, visit));
  }

  #forEachOwnKey(object: HeapObject, visit: (key: Token, enumerable: boolean) => void): void {
    const { template } = object;
    const asValue = (key: Key): Token => (this.covers(ANY_NUMBER, key) ? NUMERIC_STRING : key);
    for (const spelling of template?.keys() ?? []) {
      visit(asValue(keyOfSpelling(this.values, spelling)), template?.property(spelling)?.enumerable ?? false);
    }
    const watcher = ({ key, presence }: Property): void => {
      if (presence !== 'none') visit(asValue(key), presence === 'enumerable');
    };
    (object.keyWatchers ??= []).push(watcher);
    for (const property of [...object.properties.values()]) watcher(property);
  }

  accessor(property: Property, kind: AccessorKind): Node {
    return (property.accessors[kind] ??= this.solver.node());
  }

  defineAccessor(property: Property, kind: AccessorKind, functions: Node): void {
    const { solver, values } = this;
    const { key } = property;
    const signals = this.#accessorSignals[kind];
    solver.include(functions, this.accessor(property, kind));
    solver.when(
      functions,
      (token) => values.isObject(token),
      () => {
        if (isWildcard(key)) for (const [name, signal] of [...signals]) if (this.covers(key, name)) signal.raise();
        this.#signal(kind, key).raise();
        if (this.covers(ANY_STRING, key)) this.#anyAccessor[kind].raise();
        if (key === ANY_STRING || this.covers(ANY_NUMBER, key)) this.#numericAccessor[kind].raise();
      },
    );
  }

  /** Most names are never those of accessors, so an access looks for one only after some object has got one. */
  whenAccessorExists(kind: AccessorKind, key: Key, action: () => void): void {
    if (isWildcard(key)) (key === ANY_STRING ? this.#anyAccessor : this.#numericAccessor)[kind].when(action);
    else this.#signal(kind, key).when(action);
  }

  slot(object: HeapObject, name: string): Node {
    let node = object.slots?.get(name);
    if (!node) {
      (object.slots ??= new Map<string, Node>()).set(name, (node = this.solver.node()));
      const slots = object.template?.slots;
      if (slots && Object.hasOwn(slots, name)) this.#fill(node, slots[name]);
      const own = node;
      object.pooled.when(() => {
        this.solver.include(own, this.slot(this.pool, name));
        this.solver.include(this.slot(this.pool, name), own);
      });
    }
    return node;
  }

  #signal(kind: AccessorKind, key: Key): Signal {
    const signals = this.#accessorSignals[kind];
    let signal = signals.get(key);
    if (!signal) {
      signals.set(key, (signal = new Signal()));
      const isCovered = (wildcard: Key): boolean => !!signals.get(wildcard)?.isRaised && this.covers(wildcard, key);
      if (isCovered(ANY_STRING) || isCovered(ANY_NUMBER)) signal.raise();
    }
    return signal;
  }

  #markPresent(object: HeapObject, property: Property, enumerable: boolean): void {
    if (property.presence === 'enumerable' || (property.presence === 'hidden' && !enumerable)) return;
    property.presence = enumerable ? 'enumerable' : 'hidden';
    for (const watcher of object.keyWatchers?.slice() ?? []) watcher(property);
  }

  #fromTemplate(object: HeapObject, template: ObjectTemplate, property: Property): void {
    const spelling = spellingOf(this.values, property.key);
    const listed = spelling === undefined ? undefined : template.property(spelling);
    if (!listed) return;
    if (!listed.optional) property.deleted = new Signal();
    this.#markPresent(object, property, listed.enumerable);
    if (listed.value) this.#fill(property.value, listed.value);
    else if (!listed.get) this.solver.add(property.value, UNDEFINED);
    if (listed.get) this.defineAccessor(property, 'get', this.values.builtinNode(listed.get));
    if (listed.set) this.defineAccessor(property, 'set', this.values.builtinNode(listed.set));
  }

  #fill(node: Node, value: ValueTemplate): void {
    for (const atom of value) for (const token of this.values.tokensOf(atom)) this.solver.add(node, token);
  }
}

export const isWildcard = (key: Key): boolean => key === ANY_STRING || key === ANY_NUMBER;
