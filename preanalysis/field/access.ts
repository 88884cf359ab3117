import type { ObjectTemplate } from '../../models/templates.ts';
import { Stage, type Node, type Region, type Solver } from '../solver/solver.ts';
import { Family, familyOf, isPool, type Token } from '../solver/tokens.ts';
import { BUILTIN_TARGETS, COPY_TARGETS } from '../../configs/thresholds.ts';
import type { Analysis } from './analysis.ts';
import { via } from './attribution.ts';
import type { Place } from './calls.ts';
import type { Write } from './heap.ts';
import type { AccessorKind, Key } from './keys.ts';
import { isSelection } from './selections.ts';
import { isData, isVoid, NUMBER, sourceOf, type Entity } from './values.ts';

/** What a node is the result of. A call of it is a method call, and a write of it under the same key a copy. */
export class Read {
  #gotten: Node | undefined = undefined;

  constructor(
    readonly base: Node,
    readonly key: Key | Node,
    /** The built-in that every supported host has there. */
    readonly standard: ObjectTemplate | undefined,
  ) {}

  /** The part of the result that getters give. */
  gotten(solver: Solver, region: Region): Node {
    return (this.#gotten ??= solver.node(region));
  }
}

/** Code that writes to whatever it is given would pass all that it writes to every object, by way of these. */
const takesAnyKey = (object: Entity): boolean => !isData(object) && object.template?.name !== 'Object.prototype';

/** Reads and writes of properties, on all the objects of a node. */
export class Access {
  constructor(private readonly analysis: Analysis) {}

  /** r = o.p:  c.p ⊆ ⟦r⟧ for each c ∈ ⟦o⟧. No getter runs. */
  read(base: Node, key: Key, { region }: Place): Node {
    const { solver, values } = this.analysis;
    if (isVoid(base)) return values.nothing;
    return solver.lazy(region, (result) => this.#readInto(base, key, result));
  }

  /** The same with getters, and with a key that may have to be worked out. */
  get(base: Node, key: Key | Node, place: Place): Node {
    const { solver, values } = this.analysis;
    if (isVoid(base)) return values.nothing;
    const result = solver.lazy(place.region, () => this.forEachKey(key, (each) => this.#readInto(base, each, result)));
    const read = (result.meaning = new Read(base, key, this.analysis.builtins.standardAt(base, key)));
    this.#forEachAccessor(key, 'getter', (getters) => {
      const gotten = read.gotten(solver, place.region);
      solver.include(gotten, result);
      this.analysis.dispatch.invoke(getters, {
        ...this.#accessorPlace(place),
        receiver: base,
        args: { positional: [] },
        result: gotten,
      });
    });
    return result;
  }

  /** What the object has under the key. A name that it seems to lack may be that of an anonymous value. */
  lookUp(object: Entity, key: Key): Node {
    const { heap } = this.analysis;
    if (key.text === '__proto__' && key.kind === 'name') return heap.prototypeNode(object);
    return heap.read(object, key).node;
  }

  /** o.p = v:  ⟦v⟧ ⊆ c.p for each c ∈ ⟦o⟧. No setter runs. */
  write(base: Node, key: Key, value: Node, how: Write = 'assigned'): void {
    const { solver, heap } = this.analysis;
    if (isVoid(value) && how !== 'declared' && key.kind !== 'slot') return;
    if (key.text === '__proto__' && key.kind === 'name') return this.setPrototype(base, value);
    this.#forEachObject(base, (object) => {
      if (isData(object)) return;
      if (object.template && !base.isFixed && key.kind !== 'slot')
        return solver.atRest(
          Stage.connect,
          () => this.#isFew(base, BUILTIN_TARGETS) && solver.include(value, heap.write(object, key, how)),
        );
      if (key.kind === 'name' || key.kind === 'slot' || key.kind === 'symbol' || key.of || takesAnyKey(object))
        solver.include(value, heap.write(object, key, how));
    });
  }

  set(base: Node, key: Key | Node, value: Node, place: Place, how: Write = 'assigned'): void {
    const { values } = this.analysis;
    const write = how === 'assigned' && sourceOf(values.knownEntity(value)) ? 'method' : how;
    const known = this.#knownKey(key);
    if (known) this.write(base, known, value, write);
    else this.#setComputed(base, key as Node, value, place);
    if (how !== 'assigned') return;
    this.#forEachAccessor(key, 'setter', (setters) => {
      const operands = { receiver: base, args: { positional: [value] }, result: this.analysis.solver.node(undefined) };
      this.analysis.dispatch.invoke(setters, { ...this.#accessorPlace(place), ...operands });
    });
  }

  defineAccessor(base: Node, key: Key | Node, kind: AccessorKind, functions: Node, place: Place): void {
    const { solver, values, calls } = this.analysis;
    if (isVoid(functions)) return;
    const isKnown = this.#knownKey(key) !== undefined;
    const define = (each: Key): void => {
      if (each.kind !== 'view')
        return this.write(base, each.accessor(kind), functions, isKnown ? 'declared' : 'assigned');
      this.#defineSelected(base, kind, functions);
      const own = solver.filter(functions, (token) => !isSelection(token), place.region);
      // The getter's name is not known, but what it gives may have one.
      if (kind === 'getter') this.#setUnnamed(base, calls.call(own, base, [], this.#accessorPlace(place)), place);
      else calls.leak(own);
    };
    solver.when(
      functions,
      (token) => values.isCallable(token) || isSelection(token),
      () => this.forEachKey(key, define),
    );
  }

  /** The functions of a table become accessors under their names. */
  #defineSelected(base: Node, kind: AccessorKind, functions: Node): void {
    const { solver, heap, selections } = this.analysis;
    const define = (table: Entity): void =>
      heap.forEachWritten(table, ({ key, node }) => {
        if (key.kind === 'name') solver.later(() => this.write(base, key.accessor(kind), node));
      });
    solver.forEach(functions, (token) => isSelection(token) && selections.forEachSource(token, define));
  }

  /** Gives each object, under every name, what the sources have under that name. */
  copy(base: Node, sources: Node, place: Place): void {
    if (!isVoid(sources)) this.#forEachTarget(base, place, (object) => this.analysis.heap.copy(object, sources, true));
  }

  setPrototype(base: Node, prototypes: Node, place?: Place): void {
    if (isVoid(prototypes)) return;
    this.#forEachTarget(base, place, (object) => this.analysis.heap.setPrototype(object, prototypes), true);
  }

  prototypesOf(base: Node, { region }: Place): Node {
    const { solver, heap } = this.analysis;
    return solver.lazy(region, (result) =>
      this.#forEachObject(base, (object) => solver.include(heap.prototypeNode(object), result)),
    );
  }

  /** The keys that the operand may stand for. One that is not known gives a view. */
  forEachKey(key: Key | Node, visit: (key: Key) => void): void {
    const { solver, keys } = this.analysis;
    const known = this.#knownKey(key);
    if (known) return visit(known);
    const seen: Key[] = [];
    const once = (each: Key): void => {
      if (seen.includes(each)) return;
      seen.push(each);
      visit(each);
    };
    let names = 0;
    solver.forEach(key as Node, (token) => {
      const each = this.#keyOf(token);
      if (each.kind === 'view' || names++ === 0) return once(each);
      // The first few strings of a flood say nothing about the key.
      solver.atRest(Stage.connect, () => (key as Node).has(token) && once(each));
    });
    solver.ifEmptyAtRest(Stage.guess, key as Node, () => once(keys.elements));
  }

  #keyOf(token: Token): Key {
    const { values, keys } = this.analysis;
    const text = values.text(token);
    const entity = values.entity(token);
    if (text?.isWhole) return keys.name(text.text);
    if (entity?.className === 'Symbol') return keys.symbol(entity);
    return token === NUMBER || (entity && !entity.template && !isSelection(token)) ? keys.elements : keys.everything;
  }

  #knownKey(key: Key | Node): Key | undefined {
    if ('kind' in key) return key;
    const { values, keys } = this.analysis;
    const constant = values.known(key);
    if (constant) return keys.name(String(constant.value));
    const entity = values.knownEntity(key);
    return entity?.className === 'Symbol' ? keys.symbol(entity) : undefined;
  }

  #readInto(base: Node, key: Key, result: Node): void {
    const { solver, values, selections } = this.analysis;
    if (key.text === 'length' && key.kind === 'name') return solver.add(result, NUMBER);
    if (key.kind === 'view') return solver.forEach(base, (token) => this.#select(token, key, result));
    selections.forEach(base, (token) => {
      const object = values.object(token);
      if (object) solver.include(this.lookUp(object, key), result);
      else if (key.kind === 'name' || key.kind === 'symbol')
        solver.include(this.lookUp(values.holder(token)!, key), result);
      else if (key.kind === 'index' && familyOf(token) === Family.strings) solver.include(values.anyString, result);
    });
    if (key.kind !== 'name' && key.kind !== 'symbol') return;
    if (key.kind === 'name') this.analysis.orphans.noteRead(key, base, (fn) => solver.add(result, fn));
    solver.ifEmptyAtRest(Stage.guess, result, () =>
      this.#forEachObject(base, (object) => {
        if (!object.members && !this.analysis.heap.read(object, key).isDeclared)
          solver.include(this.lookUp(object, key.guess), result);
      }),
    );
  }

  #select(token: Token, view: Key, result: Node): void {
    const { solver, values, keys, heap, selections } = this.analysis;
    const entity = values.entity(token);
    const family = familyOf(token);
    if (family === Family.strings) return solver.include(values.anyString, result);
    if (!entity || entity.className === 'Symbol') return;
    if (family === Family.lists || entity.template?.other)
      return solver.include(heap.read(entity, entity.template ? view : keys.elements).node, result);
    if (view === keys.elements && !isSelection(token)) return solver.include(heap.read(entity, view).node, result);
    const selection = selections.of(entity, view);
    if (selection !== undefined) solver.add(result, selection);
  }

  #setComputed(base: Node, key: Node, value: Node, place: Place): void {
    const { keys } = this.analysis;
    if (isVoid(value)) return;
    const read = this.analysis.conditions.unnarrowed(value).meaning;
    const from = read instanceof Read && this.#isSameKey(read.key, key) ? read.base : undefined;
    this.forEachKey(key, (each) => {
      // to[k] = from[k]
      if (from && each.kind !== 'view') this.write(base, each, this.read(from, each, place));
      else if (each === keys.everything) this.#setUnnamed(base, value, place);
      else if (each === keys.elements) this.write(base, keys.unnamed, value);
      else if (each.text !== '__proto__')
        this.write(
          base,
          each,
          each.kind === 'name'
            ? this.analysis.solver.filter(
                value,
                (token) => !isPool(token) || familyOf(token) !== Family.functions,
                place.region,
              )
            : value,
          'possible',
        );
    });
  }

  #isSameKey(first: Key | Node, second: Node): boolean {
    const { conditions } = this.analysis;
    return !('kind' in first) && conditions.unnarrowed(first) === conditions.unnarrowed(second);
  }

  #setUnnamed(base: Node, value: Node, { region }: Place): void {
    const { solver, values, heap, keys, selections } = this.analysis;
    const [sources, unnamed, anonymous] = [solver.node(region), solver.node(region), solver.node(region)];
    solver.forEach(value, (token) => {
      if (isSelection(token) && selections.forEachSource(token, (source) => solver.add(sources, source.token))) return;
      solver.add(unnamed, token);
      if (values.object(token) && !isData(values.object(token)!) && (!isPool(token) || values.isCallable(token)))
        solver.add(anonymous, token);
    });
    this.#forEachTarget(
      base,
      undefined,
      (object) => {
        const { token } = object;
        solver.include(unnamed, heap.write(object, keys.unnamed, 'possible'));
        if (familyOf(token) === Family.lists)
          return solver.include(value, heap.write(object, keys.unnamed, 'possible'));
        solver.include(anonymous, heap.write(object, keys.anonymous, 'possible'));
        if (!object.members) heap.copy(object, sources, false);
      },
      true,
    );
  }

  #forEachAccessor(key: Key | Node, kind: AccessorKind, visit: (accessors: Key) => void): void {
    this.forEachKey(key, (each) => {
      if ((each.kind !== 'name' && each.kind !== 'symbol') || each.text === '__proto__') return;
      const accessors = each.accessor(kind);
      accessors.used.when(() => visit(accessors));
    });
  }

  #accessorPlace({ frame, region, attribution }: Place): Place {
    return { frame, region, attribution: via(attribution, 'accessor') };
  }

  /** The objects that a write of many names at once goes to. */
  #forEachTarget(base: Node, place: Place | undefined, visit: (object: Entity) => void, pools = false): void {
    const { solver, values, selections } = this.analysis;
    const isMixed = !place?.frame?.isStartUp;
    (isMixed ? solver : selections).forEach(base, (token) => {
      const object = values.object(token);
      if (!object || !takesAnyKey(object)) return;
      if (base.isFixed || (object.members && pools) || (!isMixed && !object.template)) return visit(object);
      if (object.members) return;
      solver.atRest(Stage.connect, () => {
        if (this.#isFew(base, object.template ? BUILTIN_TARGETS : COPY_TARGETS)) visit(object);
      });
    });
  }

  #isFew({ items }: Node, limit: number): boolean {
    const objects = items.filter((token) => familyOf(token) > Family.strings);
    return objects.length <= limit && !objects.some(isPool);
  }

  #forEachObject(base: Node, visit: (object: Entity) => void): void {
    const { values, selections } = this.analysis;
    selections.forEach(base, (token) => {
      const object = values.object(token);
      if (object) visit(object);
    });
  }
}
