import { Budget } from '../../baseline/budget.ts';
import { EDGE_KINDS, type EdgeKind, type Observations } from '../../baseline/observations.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { Family, indexOf, makeToken, Solver, type Node, type Token } from '../solver/solver.ts';

/** Whoever answers for what glue does: one of the user's sites, or all the sites that share a piece of glue. */
export class Account {
  /** The shared accounts that it answers for as well, and how it reached them. */
  shares: Map<Account, EdgeKind> | undefined = undefined;
  /** Of a shared account: the edges that it has made. */
  effects: Node | undefined = undefined;
  /** Where its cuts are reported: for a shared account, at the first site that came to it. */
  firstSite: Site | undefined;

  constructor(
    readonly site: Site | undefined,
    /** How many more glue frames may be cloned for it. */
    public clonesLeft: number,
  ) {
    this.firstSite = site;
  }
}

/** Where an edge would start, and its kind. */
export interface Attribution {
  readonly account: Account;
  readonly kind: EdgeKind;
}

/** Whatever a job does is asynchronous; otherwise the innermost way of calling names the edge. */
export function via(attribution: Attribution, kind: EdgeKind): Attribution {
  return attribution.kind === kind || attribution.kind === 'async'
    ? attribution
    : { account: attribution.account, kind };
}

/** What a model calls when it is itself called is a callback. */
export const insideModel = (attribution: Attribution): Attribution =>
  attribution.kind === 'call' || attribution.kind === 'construct' ? via(attribution, 'callback') : attribution;

function keepFirstKind<Key>(kinds: Map<Key, EdgeKind>, key: Key, kind: EdgeKind): void {
  const known = kinds.get(key);
  if (!known || EDGE_KINDS.indexOf(kind) < EDGE_KINDS.indexOf(known)) kinds.set(key, kind);
}

/** Turns what frames do into observations at the user's sites. */
export class Ledger {
  readonly #accounts = new Map<Site, Account>();
  readonly #callees: IRFunction[] = [];
  readonly #calleeIndexes = new Map<IRFunction, number>();
  /** Which edges a shared account answers for is an inclusion problem of its own, over (callee, kind) tokens. */
  readonly #solver = new Solver(new Budget(), { strings: Infinity, objects: Infinity });

  constructor(
    private readonly observations: Observations,
    private readonly clonesPerSite: number,
  ) {}

  at(site: Site, kind: EdgeKind): Attribution {
    let account = this.#accounts.get(site);
    if (!account) this.#accounts.set(site, (account = new Account(site, this.clonesPerSite)));
    return { account, kind };
  }

  shared(kind: EdgeKind, clones = this.clonesPerSite): Attribution {
    return { account: new Account(undefined, clones), kind };
  }

  edge({ account, kind }: Attribution, callee: IRFunction): void {
    const edgeKind = callee.isTopLevel ? 'import' : kind;
    if (account.site) this.observations.addEdge(account.site, callee, edgeKind);
    else this.#solver.add(this.#effects(account), this.#effect(callee, edgeKind));
  }

  cut({ account }: Attribution, reason: CutReason, dropped: string): void {
    this.observations.cuts.add(account.firstSite, reason, dropped);
  }

  /** Makes `user` answer for all that `shared` does. */
  share({ account, kind }: Attribution, shared: Account): void {
    shared.firstSite ??= account.firstSite;
    if (account.site) keepFirstKind((account.shares ??= new Map<Account, EdgeKind>()), shared, kind);
    else this.#solver.include(this.#effects(shared), this.#effects(account));
  }

  /** Hands the edges of shared accounts to their sites. Nothing may add an edge afterwards. */
  settle(): void {
    this.#solver.collapseCycles();
    this.#solver.solve();
    // In a flood thousands of sites have the same callees, so they get the same map.
    const maps = new Map<string, Map<IRFunction, EdgeKind>>();
    const ids = new Map<readonly Token[], number>();
    const idOf = (effects: readonly Token[]): number => ids.get(effects) ?? ids.set(effects, ids.size).size - 1;

    for (const [site, { shares }] of this.#accounts) {
      const parts = new Map<readonly Token[], EdgeKind>();
      for (const [shared, kind] of shares ?? []) {
        const effects = this.#solver.tokens(this.#effects(shared));
        if (effects.length > 0) keepFirstKind(parts, effects, kind);
      }
      if (parts.size === 0) continue;
      const signature = [...parts].map(([effects, kind]) => `${idOf(effects)} ${kind}`).join();
      let inherited = maps.get(signature);
      if (!inherited) maps.set(signature, (inherited = this.#edgesOf(parts)));

      const missing = [...(this.observations.edges.get(site) ?? [])].filter(([fn, kind]) => inherited.get(fn) !== kind);
      const callees = missing.length === 0 ? inherited : new Map(inherited);
      for (const [fn, kind] of missing) keepFirstKind(callees, fn, kind);
      this.observations.edges.set(site, callees);
    }
  }

  #edgesOf(parts: ReadonlyMap<readonly Token[], EdgeKind>): Map<IRFunction, EdgeKind> {
    const edges = new Map<IRFunction, EdgeKind>();
    for (const [effects, outer] of parts) {
      for (const effect of effects) {
        const inner = EDGE_KINDS[indexOf(effect) % EDGE_KINDS.length];
        const isDirect = inner === 'call' || inner === 'construct';
        const kind = inner !== 'import' && (isDirect || outer === 'async') ? outer : inner;
        keepFirstKind(edges, this.#callees[Math.floor(indexOf(effect) / EDGE_KINDS.length)], kind);
      }
    }
    return edges;
  }

  #effects(account: Account): Node {
    return (account.effects ??= this.#solver.node('unbounded'));
  }

  #effect(callee: IRFunction, kind: EdgeKind): Token {
    let index = this.#calleeIndexes.get(callee);
    if (index === undefined) this.#calleeIndexes.set(callee, (index = this.#callees.push(callee) - 1));
    return makeToken(index * EDGE_KINDS.length + EDGE_KINDS.indexOf(kind), Family.exact);
  }
}
