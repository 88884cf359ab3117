import { appended } from '../solver/int-set.ts';
import type { Node, Region } from '../solver/solver.ts';
import { Family, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Cell } from './heap.ts';
import type { Key } from './keys.ts';
import type { Entity } from './values.ts';

/** How a pool finds, by name, what its members have. */
export class Pooling {
  /** The members and all in which their reads go on, each with the members that it serves. */
  readonly holders = new Map<Entity, Node>();
  /** The cells that have been written in those. */
  readonly cells = new Map<Key, Cell[]>();
  /** The holders that know their properties only when they are asked: built-ins and other pools. */
  readonly opaque: Entity[] = [];
  /** Those who follow the methods of a name to the members that have them. */
  readonly dispatches = new Map<Key, (methods: Node, holder: Entity) => void>();

  constructor(
    /** Takes what is written through the pool. */
    readonly strays: Entity,
  ) {}
}

/**
 * A pool stands for the objects of a flood, and has one cell for each name, which holds what any of them has under it. The
 * members stay what they were for those who still tell them apart. What is written through the pool is seen only through it.
 */
export class Pools {
  readonly all: Entity[] = [];

  constructor(private readonly analysis: Analysis) {}

  create(family: Family, region: Region): Token {
    const { solver, values, heap } = this.analysis;
    const pool = values.createPool(family, region);
    if (family === Family.selections) return pool.token;
    this.all.push(pool);
    const strays = values.create({ className: 'Strays', region });
    heap.of(pool).pooling = new Pooling(strays);
    this.addHolder(pool, strays, undefined);
    solver.forEach(pool.members!, (token) => this.#admit(pool, values.entity(token)!));
    return pool.token;
  }

  addCell(pool: Entity, cell: Cell): void {
    const { solver, heap, views } = this.analysis;
    const { cells, pooling } = heap.of(pool);
    const known = pooling!.cells.get(cell.key);
    if (known) known.push(cell);
    else pooling!.cells.set(cell.key, [cell]);
    const merged = cells.get(cell.key);
    if (merged?.isRead) solver.include(cell.node, merged.node);
    views.addCell(pool, cell);
    pooling!.dispatches.get(cell.key)?.(cell.node, cell.owner);
  }

  /** The reads of `heir`, which is a holder already, go on in `holder`. */
  addHolder(pool: Entity, holder: Entity, heir: Entity | undefined): void {
    const { solver, heap } = this.analysis;
    if (holder === pool) return;
    const { read, pooling } = heap.of(pool);
    const { holders, opaque, dispatches } = pooling!;
    let served = holders.get(holder);
    const isNew = !served;
    if (!served) holders.set(holder, (served = solver.node(holder.region)));
    if (heir && !holder.template) solver.include(holders.get(heir)!, served);
    if (!isNew) return;

    if (holder.template || holder.members) {
      opaque.push(holder);
      for (const cell of read) this.#ask(holder, cell);
      if (holder.members) for (const [key, follow] of dispatches) follow(heap.read(holder, key).node, holder);
      if (holder.members) return;
    }
    const properties = heap.of(holder);
    properties.holderIn = appended(properties.holderIn, pool);
    for (const cell of properties.written) this.addCell(pool, cell);
    for (const base of [...properties.prototypes, ...properties.sources])
      solver.later(() => this.addHolder(pool, base, holder));
  }

  /** Links a cell that is read to the pools that concern it. */
  link(cell: Cell): void {
    const { solver, heap } = this.analysis;
    const { pooling } = heap.of(cell.owner);
    if (!pooling) return;
    for (const { node } of pooling.cells.get(cell.key) ?? []) solver.include(node, cell.node);
    for (const holder of pooling.opaque) this.#ask(holder, cell);
  }

  /**
   * A method call on a pool gives each method the members that have it as its receivers, and so gets out of the flood.
   * `receiverOf` is the node of a method's `this`.
   */
  dispatch(pool: Entity, key: Key, receiverOf: (method: Token) => Node | undefined): void {
    const { solver, values, heap } = this.analysis;
    const { cells, holders, opaque, dispatches, strays } = heap.of(pool).pooling!;
    if (dispatches.has(key)) return;
    const follow = (methods: Node, holder: Entity): void => {
      if (holder.members) solver.later(() => this.dispatch(holder, key, receiverOf));
      this.analysis.selections.forEach(methods, (method) => {
        const receiver = receiverOf(method);
        if (receiver)
          solver.include(holder === strays || holder.template ? values.nodeOf(pool) : holders.get(holder)!, receiver);
      });
    };
    dispatches.set(key, follow);
    for (const { node, owner } of cells.get(key) ?? []) follow(node, owner);
    for (const holder of opaque) if (holder.members) follow(heap.read(holder, key).node, holder);
  }

  listPrototypes(pool: Entity, result: Node): void {
    const { solver, values, heap } = this.analysis;
    solver.forEach(pool.members!, (token) => solver.include(heap.prototypeNode(values.entity(token)!), result));
  }

  #ask(holder: Entity, { key, node }: Cell): void {
    const { solver, values, heap, builtins } = this.analysis;
    if (holder.members) return solver.include(heap.read(holder, key).node, node);
    // One member that may have any method would give the pool a method under every name.
    const isGuess = key.kind === 'name' && !holder.template!.property(key.text!);
    for (const token of builtins.valuesOf(holder.template!, key))
      if (!isGuess || !values.isCallable(token)) solver.add(node, token);
  }

  #admit(pool: Entity, member: Entity): void {
    const { solver, heap } = this.analysis;
    const { holders } = heap.of(pool).pooling!;
    this.addHolder(pool, member, undefined);
    // The members of an inner pool are found by its own dispatch.
    if (!member.members) solver.add(holders.get(member)!, member.token);
  }
}
