import { CutLog } from '../frontend/cuts.ts';
import type { Block, IRFunction } from '../frontend/ir/functions.ts';
import type { Site, SourceFile } from '../frontend/ir/sites.ts';
import type { CallWatcher } from './call-watcher.ts';

/**
 * How a site makes a function run. `call` and `construct` also see through `call`, `apply` and implicit constructors;
 * `callback` goes through a built-in; `implicit` is a conversion, an iterator or a proxy trap.
 */
export const EDGE_KINDS = ['call', 'construct', 'callback', 'accessor', 'implicit', 'async', 'import'] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];

/** An error that keeps an entry from loading, on every path. */
export interface LoadError {
  /** The entry, or the script of a page. */
  readonly entry: SourceFile;
  readonly site: Site;
  /** The name of what is thrown, if it has one. */
  readonly error: string | null;
  readonly message: string;
  /** False if a host's model or a cut may be to blame. */
  readonly isCertain: boolean;
}

/** What an analysis has found so far. Every analysis fills one, and a run that is cut short leaves a valid one. */
export class Observations {
  /** From the user's sites to source functions. A pair found in several ways keeps the kind listed first. */
  readonly edges = new Map<Site, Map<IRFunction, EdgeKind>>();
  /** The explicit call sites reached, resolved or not. */
  readonly callSites = new Set<Site>();
  /** The explicit call sites that call a built-in, and so are resolved even without an edge. */
  readonly builtinCallSites = new Set<Site>();
  /** The call sites that have at some time found no method on an object of the host's. */
  readonly barrenSites = new Set<Site>();
  /** The sites that call a widened value. */
  readonly widenedSites = new Set<Site>();
  /** The source functions that were left before their fixpoint, because their fuel or the budget ran out. */
  readonly unfinishedFunctions = new Set<IRFunction>();
  /** The source functions entered. */
  readonly functions = new Set<IRFunction>();
  /** The blocks reached, in source functions and their parts. */
  readonly blocks = new Set<Block>();
  readonly cuts = new CutLog();
  readonly loadErrors: LoadError[] = [];

  #edgeCount = 0;

  constructor(readonly watcher?: CallWatcher) {}

  /** Grows whenever a block is reached or `addEdge` finds a new pair. */
  get extent(): number {
    return this.blocks.size + this.#edgeCount;
  }

  addEdge(site: Site, callee: IRFunction, kind: EdgeKind): void {
    let callees = this.edges.get(site);
    if (!callees) this.edges.set(site, (callees = new Map<IRFunction, EdgeKind>()));
    const known = callees.get(callee);
    if (known === kind) return;
    if (!known) this.#edgeCount++;
    if (!known || EDGE_KINDS.indexOf(kind) < EDGE_KINDS.indexOf(known)) callees.set(callee, kind);
  }
}
