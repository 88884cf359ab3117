import type { Budget } from '../../baseline/budget.ts';
import { findCycles } from './cycles.ts';
import { appended, IntSet } from './int-set.ts';

/** An abstract value. The solver knows nothing of it but its family. */
export type Token = number;

/** Tokens of the family `exact` are always kept. A set with too many of another family takes that family's summary. */
export const Family = { exact: 0, strings: 1, objects: 2 } as const;
export type Family = (typeof Family)[keyof typeof Family];

export const makeToken = (index: number, family: Family): Token => (index << 2) | family;
export const indexOf = (token: Token): number => token >> 2;
const familyOf = (token: Token): number => token & 3;

/** The summaries. Each stands for every token of its family that shares a set with it. */
export const ANY_STRING = makeToken(0, Family.exact);
export const POOL = makeToken(1, Family.exact);

export interface Widening {
  /** How many tokens of each family a set may hold. */
  readonly strings: number;
  readonly objects: number;
}

export type Listener = (token: Token) => void;

interface Waiter {
  readonly test: (token: Token) => boolean;
  readonly action: () => void;
}

/** The count of a family that has been replaced by its summary. */
const SUMMARISED = -1;
/** A search for cycles is due when propagation has done this much work per node and edge since the last one. */
const WORK_PER_COLLAPSE = 6;

/** Once all sets together hold more tokens than this allows, a large set takes no more from other growing ones. */
const OVERFLOW = { tokens: 1_200_000, perNode: 8, largeSet: 48 };

/** A constraint variable: a growing set of tokens. Only the solver touches its fields. */
export class Node extends IntSet {
  /** The tokens before this position have reached the successors and listeners. */
  propagated = 0;
  successors: IntSet | undefined = undefined;
  listeners: readonly Listener[] | undefined = undefined;
  /** Each is dropped once a token has passed its test. */
  waiters: readonly Waiter[] | undefined = undefined;
  /** The node that took over its constraints when their cycle collapsed. */
  representative: Node | undefined = undefined;
  queued = false;
  strings = 0;
  objects = 0;

  constructor(
    readonly id: number,
    /** A `fixed` node never grows, and an `unbounded` one takes no summary of its own accord. */
    readonly mode: 'normal' | 'fixed' | 'unbounded',
  ) {
    super();
  }
}

function find(node: Node): Node {
  let root = node;
  while (root.representative) root = root.representative;
  if (root !== node) node.representative = root;
  return root;
}

function isSummarised(node: Node, token: Token): boolean {
  const family = familyOf(token);
  return family !== Family.exact && (family === Family.strings ? node.strings : node.objects) === SUMMARISED;
}

/** Solves inclusion constraints, by difference propagation with periodic cycle collapsing. */
export class Solver {
  /** Whether a flood has been stopped short, so that some inclusions do not hold. */
  hasOverflowed = false;
  readonly #nodes: Node[] = [];
  readonly #singletons = new Map<Token, Node>();
  #changed: Node[] = [];
  #tasks: (() => void)[] = [];
  readonly #fallbacks: (() => void)[] = [];
  #edgeCount = 0;
  #tokenCount = 0;
  #work = 0;

  constructor(
    private readonly budget: Budget,
    private readonly widening: Widening,
  ) {}

  node(mode: Node['mode'] = 'normal'): Node {
    const node = new Node(this.#nodes.length, mode);
    this.#nodes.push(node);
    return node;
  }

  /** A node that holds these tokens and never any other. */
  fixed(...tokens: Token[]): Node {
    const node = this.node('fixed');
    for (const token of tokens) node.add(token);
    node.propagated = node.items.length;
    return node;
  }

  singleton(token: Token): Node {
    let node = this.#singletons.get(token);
    if (!node) this.#singletons.set(token, (node = this.fixed(token)));
    return node;
  }

  /** The tokens found so far. */
  tokens(node: Node): readonly Token[] {
    return find(node).items;
  }

  /** token ∈ node */
  add(node: Node, token: Token): void {
    this.#insert(find(node), token);
  }

  /** from ⊆ to */
  include(from: Node, to: Node): void {
    const source = find(from);
    const target = find(to);
    if (source === target) return;
    if (source.mode !== 'fixed') {
      if (!(source.successors ??= new IntSet()).add(target.id)) return;
      this.#edgeCount++;
    }
    this.#copy(source, 0, source.propagated, target);
  }

  /** A node that includes all of `nodes`. */
  union(nodes: readonly Node[]): Node {
    if (nodes.length === 1) return nodes[0];
    const union = this.node();
    for (const node of nodes) this.include(node, union);
    return union;
  }

  /** The tokens of `node` that pass the test. */
  filter(node: Node, test: (token: Token) => boolean): Node {
    if (node.mode === 'fixed' && node.items.every(test)) return node;
    const result = this.node();
    this.forEach(node, (token) => {
      if (test(token)) this.add(result, token);
    });
    return result;
  }

  /** Runs the listener once for each token that the node has or will have, unless a summary has come to stand for it. */
  forEach(node: Node, listener: Listener): void {
    const source = find(node);
    if (source.mode !== 'fixed') source.listeners = appended(source.listeners, listener);
    this.#notify(source, 0, source.propagated, listener);
  }

  /** Runs the action once, as soon as the node has a token that passes the test. */
  when(node: Node, test: (token: Token) => boolean, action: () => void): void {
    const source = find(node);
    if (source.items.some(test)) action();
    else if (source.mode !== 'fixed') source.waiters = appended(source.waiters, { test, action });
  }

  /** Runs the task from the solver's loop, which keeps the call stack shallow. */
  later(task: () => void): void {
    this.#tasks.push(task);
  }

  /** Runs the task when nothing else is left to do, so that it can act on what is missing. */
  atRest(task: () => void): void {
    this.#fallbacks.push(task);
  }

  ifEmptyAtRest(node: Node, action: () => void): void {
    if (this.tokens(node).length > 0) return;
    this.atRest(() => {
      if (this.tokens(node).length === 0) action();
    });
  }

  solve(): void {
    while (this.#changed.length + this.#tasks.length + this.#fallbacks.length > 0) {
      if (this.#changed.length + this.#tasks.length === 0) this.#tasks = this.#fallbacks.splice(0);
      const tasks = this.#tasks;
      this.#tasks = [];
      for (const task of tasks) {
        this.budget.step();
        task();
      }
      if (this.#work > WORK_PER_COLLAPSE * (this.#nodes.length + this.#edgeCount)) this.collapseCycles();
      const changed = this.#changed;
      this.#changed = [];
      for (const node of changed) this.#propagate(node);
    }
  }

  /** The nodes of a cycle end up equal, so one of them can stand for all. */
  collapseCycles(): void {
    const nodes = this.#nodes;
    const graph = {
      size: nodes.length,
      degree: (id: number): number => nodes[id].successors?.items.length ?? 0,
      successor: (id: number, i: number): number => find(nodes[nodes[id].successors!.items[i]]).id,
    };
    for (const cycle of findCycles(graph)) {
      const [first, ...rest] = cycle.map((id) => nodes[id]).filter((node) => node.mode === nodes[cycle[0]].mode);
      for (const node of rest) node.representative = first;
      for (const node of rest) this.#copy(node, 0, node.items.length, first);
      this.#propagate(first);
      for (const node of rest) this.#merge(node, first);
    }
    this.#work = 0;
  }

  /** The representative has propagated all that the node has, so the node's listeners only need to catch up. */
  #merge(node: Node, representative: Node): void {
    this.budget.step();
    const { successors, listeners, waiters } = node;
    node.successors = node.listeners = node.waiters = undefined;
    this.#edgeCount -= successors?.items.length ?? 0;
    for (const id of successors?.items ?? []) this.include(representative, this.#nodes[id]);
    for (const { test, action } of waiters ?? []) this.when(representative, test, action);
    if (!listeners) return;
    const pending = new Set(node.items.slice(node.propagated));
    const isNews = (token: Token): boolean => !node.has(token) || pending.has(token);
    const news = representative.items.slice(0, representative.propagated).filter(isNews);
    for (const listener of listeners) {
      representative.listeners = appended(representative.listeners, listener);
      for (const token of news) if (!isSummarised(representative, token)) listener(token);
    }
  }

  #propagate(node: Node): void {
    this.budget.step();
    node.queued = false;
    if (node.representative) return;
    const { successors, listeners, waiters, propagated: from } = node;
    const to = (node.propagated = node.items.length);
    if (successors) for (const id of successors.items) this.#copy(node, from, to, find(this.#nodes[id]));
    // A listener that is added meanwhile has caught up by itself.
    if (listeners) for (let i = 0, count = listeners.length; i < count; i++) this.#notify(node, from, to, listeners[i]);
    if (!waiters) return;
    const news = node.items.slice(from, to);
    node.waiters = undefined;
    for (const waiter of waiters) {
      if (news.some(waiter.test)) waiter.action();
      else node.waiters = appended(node.waiters, waiter);
    }
  }

  #notify(node: Node, from: number, to: number, listener: Listener): void {
    this.budget.step();
    const { items } = node;
    for (let i = from; i < to; i++) if (!isSummarised(node, items[i])) listener(items[i]);
  }

  #copy(source: Node, from: number, to: number, target: Node): void {
    if (source === target) return;
    const { items } = source;
    if (from < to && source.mode === 'normal' && target.mode === 'normal' && this.#isOverflowing) {
      const room = Math.max(0, OVERFLOW.largeSet - target.items.length);
      this.hasOverflowed ||= from + room < to;
      to = Math.min(to, from + room);
    }
    this.#work += to - from;
    for (let i = from; i < to; i++) if (!isSummarised(source, items[i])) this.#insert(target, items[i]);
  }

  get #isOverflowing(): boolean {
    return this.#tokenCount > OVERFLOW.tokens + OVERFLOW.perNode * this.#nodes.length;
  }

  #insert(node: Node, token: Token): void {
    const family = familyOf(token);
    if (isSummarised(node, token) || !node.add(token)) return;
    this.#tokenCount++;
    if (!node.queued) {
      node.queued = true;
      this.#changed.push(node);
    }
    if (node.mode === 'unbounded') return;
    if (family === Family.strings) {
      if (++node.strings > this.widening.strings) this.#insert(node, ANY_STRING);
    } else if (family === Family.objects) {
      if (++node.objects > this.widening.objects) this.#insert(node, POOL);
    } else if (token === ANY_STRING) {
      node.strings = SUMMARISED;
    } else if (token === POOL) {
      node.objects = SUMMARISED;
    }
  }
}
