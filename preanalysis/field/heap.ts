import { appended } from '../solver/int-set.ts';
import { Stage, type Node } from '../solver/solver.ts';
import { isPool, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Key } from './keys.ts';
import type { Pooling } from './pools.ts';
import type { Entity } from './values.ts';

/** What one object has under one key. Once it has been read, that includes what it inherits or has copied. */
export class Cell {
  isWritten = false;
  /** A literal or a class has given it a value, so nothing inherited shows through. */
  isDeclared = false;
  /** It has been assigned a function, as methods are, which hides the inherited ones from the object's heirs. */
  isMethod = false;
  /** It has been written by name, and not only under a key that may have been its name. */
  isCertain = false;
  isRead = false;
  inherits = false;
  /** What takes the writes, if not `node` itself. */
  inlet: Node | undefined = undefined;

  constructor(
    readonly owner: Entity,
    readonly key: Key,
    readonly node: Node,
  ) {}
}

export class Properties {
  readonly cells = new Map<Key, Cell>();
  read: readonly Cell[] = [];
  written: readonly Cell[] = [];
  /** The objects in which a read goes on. A source is one that it has copied by name. */
  prototypes: readonly Entity[] = [];
  sources: readonly Entity[] = [];
  /** The nodes from which those two lists are filled. */
  prototypeNode: Node | undefined = undefined;
  sourceNode: Node | undefined = undefined;
  /** The pools whose cells include its own. */
  holderIn: readonly Entity[] = [];
  /** It was copied by a spread or its kin, and not by way of unknown keys, so even a pool is no mere guess as a source. */
  copiesPools = false;
  pooling: Pooling | undefined = undefined;
  watchers: readonly ((cell: Cell) => void)[] = [];
}

/** How a value gets into a cell. */
export type Write = 'declared' | 'defined' | 'method' | 'assigned' | 'possible';

/** One object for all of a class, such as every Buffer, gets into most sets. So it takes no pool, and no copy. */
const isHostClass = ({ template }: Entity): boolean => template?.singleton === false;

/** Links are followed at once up to this depth, and further ones from the solver's loop. */
const LINK_DEPTH = 40;

/**
 * The properties of abstract objects. A cell is linked to those of the object's prototypes and sources only when it is
 * read, so copying an object costs as much as is read from the copy.
 */
export class Heap {
  #depth = 0;

  constructor(private readonly analysis: Analysis) {}

  of(object: Entity): Properties {
    if (object.properties) return object.properties;
    const { values } = this.analysis;
    const properties = (object.properties = new Properties());
    const first = object.inherits === undefined ? undefined : values.builtin(object.inherits);
    if (first) properties.prototypes = [first];
    else if (object.template)
      properties.prototypes = values.tokensOf(object.template.prototype).flatMap((token) => values.object(token) ?? []);
    return properties;
  }

  /** The node to which a write adds its value. */
  write(object: Entity, key: Key, how: Write): Node {
    const cell = this.#cell(this.#writable(object), key);
    if (how === 'declared') cell.isDeclared = true;
    else if (how === 'method') cell.isMethod = true;
    if (how !== 'possible') cell.isCertain = true;
    if (!cell.isWritten) this.#noteWritten(cell);
    return isHostClass(object) && key.kind !== 'slot' ? (cell.inlet ??= this.#inletTo(cell.node)) : cell.node;
  }

  /** All that reading the key from the object may give. */
  read(object: Entity, key: Key, byHeir = false): Cell {
    const cell = this.#cell(object, key);
    if (!cell.isRead) {
      cell.isRead = true;
      this.#soon(() => this.#link(cell));
    }
    if (cell.inherits || !this.#mayInherit(cell, byHeir)) return cell;
    // The method that hides the inherited ones may not have been seen yet.
    if (!byHeir || object.template) this.#inherit(cell);
    else
      this.analysis.solver.atRest(Stage.inherit, () => {
        if (!cell.inherits && this.#mayInherit(cell, true)) this.#inherit(cell);
      });
    return cell;
  }

  /** Visits the cells that have been written, and those that will be. */
  forEachWritten(object: Entity, visit: (cell: Cell) => void): void {
    const properties = this.of(object);
    properties.watchers = appended(properties.watchers, visit);
    for (const cell of [...properties.written]) visit(cell);
  }

  prototypeNode(object: Entity): Node {
    const { solver, values } = this.analysis;
    const properties = this.of(object);
    if (properties.prototypeNode) return properties.prototypeNode;
    const node = (properties.prototypeNode = solver.node(object.region));
    for (const { token } of properties.prototypes) solver.add(node, token);
    solver.forEach(node, (token) => {
      const prototype = values.object(token);
      if (prototype) this.#addPrototype(object, prototype);
    });
    if (object.members) this.analysis.pools.listPrototypes(object, node);
    return node;
  }

  setPrototype(object: Entity, prototypes: Node): void {
    this.analysis.solver.include(prototypes, this.prototypeNode(this.#writable(object)));
  }

  /** Gives the object, under each key, what the sources have under that key. */
  copy(object: Entity, sources: Node, isSure: boolean): void {
    const { solver, values } = this.analysis;
    const target = this.#writable(object);
    const properties = this.of(target);
    properties.copiesPools ||= isSure;
    if (!properties.sourceNode) {
      solver.forEach((properties.sourceNode = solver.node(undefined)), (token: Token) => {
        const source = values.object(token);
        if (source) this.addSource(target, source);
      });
    }
    solver.include(sources, properties.sourceNode);
  }

  addSource(object: Entity, source: Entity): void {
    const properties = this.of(object);
    if (source === object || (isHostClass(object) && !source.template)) return;
    properties.sources = appended(properties.sources, source);
    for (const cell of properties.read) this.#linkSource(cell, source);
    for (const pool of properties.holderIn) this.analysis.pools.addHolder(pool, source, object);
  }

  #inletTo(cell: Node): Node {
    const { solver } = this.analysis;
    const inlet = solver.node(cell.region);
    solver.forEach(inlet, (token) => void (isPool(token) || solver.add(cell, token)));
    return inlet;
  }

  /** What is written to a pool goes to one further member. */
  #writable(object: Entity): Entity {
    return object.members ? this.of(object).pooling!.strays : object;
  }

  #cell(object: Entity, key: Key): Cell {
    const { cells } = this.of(object);
    let cell = cells.get(key);
    if (cell) return cell;
    cells.set(key, (cell = new Cell(object, key, this.analysis.solver.node(object.region))));
    key.cells.push(cell);
    if (object.template) this.analysis.builtins.initialize(cell, object.template);
    return cell;
  }

  #noteWritten(cell: Cell): void {
    const { owner, key } = cell;
    const properties = this.of(owner);
    cell.isWritten = true;
    properties.written = appended(properties.written, cell);
    if (key.kind === 'getter' || key.kind === 'setter' || key.kind === 'slot')
      this.analysis.solver.later(() => key.used.raise());
    this.analysis.views.addCell(owner, cell);
    this.analysis.names.noteWritten(cell);
    for (const pool of properties.holderIn) this.analysis.pools.addCell(pool, cell);
    for (const watcher of properties.watchers) watcher(cell);
  }

  #link(cell: Cell): void {
    const { owner, key, node } = cell;
    const { solver, keys, views, pools, functions } = this.analysis;
    const properties = this.of(owner);
    properties.read = appended(properties.read, cell);
    for (const source of properties.sources) this.#linkSource(cell, source);
    if (key.kind === 'view') views.fill(cell);
    else if (key.kind === 'index') solver.include(this.read(owner, keys.unnamed).node, node);
    else if (key.kind === 'guess' && key.of!.kind === 'name') {
      solver.include(this.read(owner, keys.anonymous).node, node);
      for (const functions of this.analysis.hinted.under(key.of!)) solver.include(functions, node);
    }
    pools.link(cell);
    if (key.text === 'prototype' && key.kind === 'name') functions.addFirstPrototype(cell);
  }

  #linkSource({ owner, key, node }: Cell, source: Entity): void {
    if (source.members && key.kind === 'name' && this.of(owner).copiesPools)
      this.analysis.solver.include(this.read(source, key).node, node);
    else if (key.kind !== 'slot') this.#fallBack(node, source, key, false);
  }

  #mayInherit({ owner, key, isDeclared, isMethod }: Cell, byHeir: boolean): boolean {
    if (isDeclared || (byHeir && isMethod) || owner.members) return false;
    const { keys } = this.analysis;
    return key.kind !== 'slot' && key !== keys.elements && key.kind !== 'index' && key !== keys.unnamed;
  }

  #inherit(cell: Cell): void {
    cell.inherits = true;
    for (const prototype of this.of(cell.owner).prototypes) this.#soon(() => this.#linkPrototype(cell, prototype));
  }

  #linkPrototype({ key, node }: Cell, prototype: Entity): void {
    if (prototype.template && (key.kind === 'view' || key.kind === 'unnamed' || key.kind === 'guess')) return;
    this.#fallBack(node, prototype, key, true);
  }

  /** A pool has something under nearly every name, so what it has is only a guess. */
  #fallBack(node: Node, base: Entity, key: Key, byHeir: boolean): void {
    if (
      base.members &&
      (key.kind === 'name' || key.kind === 'symbol' || key.kind === 'getter' || key.kind === 'setter')
    )
      return;
    this.analysis.solver.include(
      this.read(base, base.members && key.kind === 'guess' ? key.of! : key, byHeir).node,
      node,
    );
  }

  #addPrototype(object: Entity, prototype: Entity): void {
    const properties = this.of(object);
    if (prototype === object || object.members || properties.prototypes.includes(prototype)) return;
    properties.prototypes = appended(properties.prototypes, prototype);
    for (const cell of properties.cells.values()) if (cell.inherits) this.#linkPrototype(cell, prototype);
    for (const pool of properties.holderIn) this.analysis.pools.addHolder(pool, prototype, object);
  }

  #soon(task: () => void): void {
    if (this.#depth > LINK_DEPTH) return this.analysis.solver.later(task);
    this.#depth++;
    task();
    this.#depth--;
  }
}
