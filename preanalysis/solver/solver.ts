import type { Budget } from '../../baseline/budget.ts';
import { appended, IntSet } from './int-set.ts';
import { ANY_STRING, Family, familyOf, isPool, type Token } from './tokens.ts';

export type Listener = (token: Token) => void;

/** A part of the program whose floods share their pools. */
export class Region {
  /** By family. */
  readonly pools: (Token | undefined)[] = [];
  constructor(readonly name = '') {}
}

export interface Widening {
  /** By family: how many tokens a set may hold. */
  readonly limits: readonly number[];
  /** How many tokens a pool counts for. */
  readonly poolWeight: number;
  newPool(family: Family, region: Region): Token;
  membersOf(pool: Token): Node;
}

/** What is put off until nothing is left to do, so that it can act on what is missing. Each waits for those before it. */
export const Stage = { inherit: 0, connect: 1, gap: 2, guess: 3, lastResort: 4 } as const;
export type Stage = (typeof Stage)[keyof typeof Stage];

/** A constraint variable: a growing set of tokens. Only the solver touches its fields. */
export class Node extends IntSet {
  /** The tokens before this position have reached the successors and listeners. */
  propagated = 0;
  successors: readonly Node[] | undefined = undefined;
  listeners: readonly Listener[] | undefined = undefined;
  queued = false;
  /** The pools among its tokens. */
  pools: readonly Token[] | undefined = undefined;
  /** A bit for each family whose tokens go to the region's pool. */
  flooded = 0;
  /** Adds its constraints, once something needs its tokens. */
  fill: (() => void) | undefined = undefined;
  /** What its maker knows of it beyond its tokens. */
  meaning: object | undefined = undefined;

  constructor(
    /** Without a region it is never widened. */
    readonly region: Region | undefined,
    /** It never grows. */
    readonly isFixed: boolean,
  ) {
    super();
  }
}

/**
 * Solves inclusion constraints by difference propagation. Sets stay small, so cycles cost little: one that grows too large
 * hands its tokens to a pool, and holds the pool in their place.
 */
export class Solver {
  readonly #singletons = new Map<Token, Node>();
  readonly #leastLimit: number;
  #changed: Node[] = [];
  #tasks: (() => void)[] = [];
  readonly #postponed: (() => void)[][] = Object.values(Stage).map(() => []);

  constructor(
    private readonly budget: Budget,
    private readonly widening: Widening,
  ) {
    this.#leastLimit = Math.min(...widening.limits) / widening.poolWeight;
  }

  node(region: Region | undefined): Node {
    return new Node(region, false);
  }

  /** A node whose constraints are added only if it is ever read. */
  lazy(region: Region, fill: (node: Node) => void): Node {
    const node = this.node(region);
    node.fill = (): void => fill(node);
    return node;
  }

  /** A node that holds these tokens and never any other. */
  fixed(...tokens: Token[]): Node {
    const node = new Node(undefined, true);
    for (const token of tokens) node.add(token);
    node.propagated = node.items.length;
    return node;
  }

  singleton(token: Token): Node {
    let node = this.#singletons.get(token);
    if (!node) this.#singletons.set(token, (node = this.fixed(token)));
    return node;
  }

  /** token ∈ node */
  add(node: Node, token: Token): void {
    const family = familyOf(token);
    if (family === Family.exact || !node.region) return this.#push(node, token);
    if (node.has(token) || (node.pools && this.#isCovered(token, node.pools))) return;
    if (node.flooded & (1 << family))
      return family === Family.symbols ? undefined : this.#join(node.region.pools[family]!, token);
    if (isPool(token)) this.#addPool(node, token);
    else this.#push(node, token);
    if (node.items.length > this.#leastLimit && this.#load(node, family) > this.widening.limits[family])
      this.#flood(node, node.region, family);
  }

  /** from ⊆ to */
  include(from: Node, to: Node): void {
    if (from === to) return;
    if (from.fill) this.#fill(from);
    if (!from.isFixed) from.successors = appended(from.successors, to);
    const { items, propagated } = from;
    for (let i = 0; i < propagated; i++) this.add(to, items[i]);
  }

  /** A node that includes all of `nodes`. */
  union(nodes: readonly Node[], region: Region): Node {
    if (nodes.length === 1) return nodes[0];
    return this.lazy(region, (union) => nodes.forEach((node) => this.include(node, union)));
  }

  /** The tokens of `node` that pass the test. */
  filter(node: Node, test: (token: Token) => boolean, region: Region): Node {
    if (node.isFixed) return node.items.every(test) ? node : this.fixed(...node.items.filter(test));
    return this.lazy(region, (result) =>
      this.forEach(node, (token) => {
        if (test(token)) this.add(result, token);
      }),
    );
  }

  /** Runs the listener once for each token that the node has or will have, unless a pool has come to stand for it. */
  forEach(node: Node, listener: Listener): void {
    if (node.fill) this.#fill(node);
    if (!node.isFixed) node.listeners = appended(node.listeners, listener);
    const { items, propagated } = node;
    for (let i = 0; i < propagated; i++) listener(items[i]);
  }

  /** Runs the action once, as soon as the node has a token that passes the test. */
  when(node: Node, test: (token: Token) => boolean, action: () => void): void {
    let isDue = true;
    this.forEach(node, (token) => {
      if (!isDue || !test(token)) return;
      isDue = false;
      action();
    });
  }

  /** Runs the task from the solver's loop, which keeps the call stack shallow. */
  later(task: () => void): void {
    this.#tasks.push(task);
  }

  atRest(stage: Stage, task: () => void): void {
    this.#postponed[stage].push(task);
  }

  ifEmptyAtRest(stage: Stage, node: Node, action: () => void): void {
    if (node.fill) this.#fill(node);
    if (node.items.length > 0) return;
    this.atRest(stage, () => {
      if (node.items.length === 0) action();
    });
  }

  solve(): void {
    for (;;) {
      while (this.#changed.length > 0) {
        const changed = this.#changed;
        this.#changed = [];
        for (const node of changed) this.#propagate(node);
      }
      const tasks = (this.#tasks.length > 0 ? this.#tasks : this.#postponed.find(({ length }) => length > 0))?.splice(
        0,
      );
      if (!tasks) return;
      for (const task of tasks) {
        this.budget.step();
        task();
      }
    }
  }

  /** Chains of lazy nodes can be longer than the call stack is deep. */
  #fill(node: Node): void {
    this.later(node.fill!);
    node.fill = undefined;
  }

  #propagate(node: Node): void {
    this.budget.step();
    node.queued = false;
    const { items, successors, listeners, propagated: from } = node;
    const to = (node.propagated = items.length);
    // What is attached meanwhile has caught up by itself.
    const [successorCount, listenerCount] = [successors?.length ?? 0, listeners?.length ?? 0];
    for (let i = from; i < to; i++) {
      const token = items[i];
      for (let j = 0; j < successorCount; j++) this.add(successors![j], token);
      for (let j = 0; j < listenerCount; j++) listeners![j](token);
    }
  }

  #push(node: Node, token: Token): void {
    if (!node.add(token) || node.queued) return;
    node.queued = true;
    this.#changed.push(node);
  }

  #isCovered(token: Token, pools: readonly Token[]): boolean {
    for (const pool of pools) if (this.#covers(pool, token)) return true;
    return false;
  }

  #covers(pool: Token, token: Token): boolean {
    if (familyOf(pool) !== familyOf(token)) return false;
    return pool === ANY_STRING || this.widening.membersOf(pool).has(token);
  }

  #addPool(node: Node, pool: Token): void {
    this.#remove(node, (token) => this.#covers(pool, token));
    node.pools = appended(node.pools, pool);
    this.#push(node, pool);
  }

  #remove(node: Node, test: (token: Token) => boolean): void {
    const { items, propagated } = node;
    if (!items.some(test)) return;
    for (let i = 0; i < propagated; i++) if (test(items[i])) node.propagated--;
    node.replaceItems(items.filter((token) => !test(token)));
    node.pools = node.pools?.filter((pool) => !test(pool));
  }

  #load({ items }: Node, family: Family): number {
    let load = 0;
    for (const token of items) if (familyOf(token) === family) load += isPool(token) ? this.widening.poolWeight : 1;
    return load;
  }

  #flood(node: Node, region: Region, family: Family): void {
    if (family === Family.strings) return node.has(ANY_STRING) ? undefined : this.#addPool(node, ANY_STRING);
    if (family === Family.symbols) {
      node.flooded |= 1 << family;
      this.#remove(node, (token) => familyOf(token) === family);
      return this.add(node, ANY_STRING);
    }
    const pool = (region.pools[family] ??= this.widening.newPool(family, region));
    node.flooded |= 1 << family;
    for (const token of node.items) if (familyOf(token) === family) this.#join(pool, token);
    if (!node.has(pool)) this.#addPool(node, pool);
    else this.#remove(node, (token) => this.#covers(pool, token));
  }

  #join(pool: Token, token: Token): void {
    if (token !== pool) this.#push(this.widening.membersOf(pool), token);
  }
}
