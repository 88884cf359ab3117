import { EDGE_KINDS, type EdgeKind, type Observations } from '../../baseline/observations.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';

/** Whoever answers for what glue does: one of the user's sites, or all the sites that share a piece of glue. */
export class Account {
  /** The shared accounts that it answers for as well, and how it reached them. */
  shares: Map<Account, EdgeKind> | undefined = undefined;
  /** The edges that it has made itself. */
  effects: Map<IRFunction, EdgeKind> | undefined = undefined;
  /** Where its cuts are reported: for a shared account, at the first site that came to it. */
  firstSite: Site | undefined;
  /** Whether it answers for the calls of a pool of functions. */
  isOfPool = false;

  constructor(
    readonly id: number,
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
  #count = 0;

  constructor(
    private readonly observations: Observations,
    private readonly clonesPerSite: number,
  ) {}

  at(site: Site, kind: EdgeKind): Attribution {
    let account = this.#accounts.get(site);
    if (!account) this.#accounts.set(site, (account = new Account(this.#count++, site, this.clonesPerSite)));
    return { account, kind };
  }

  shared(kind: EdgeKind, clones = this.clonesPerSite): Attribution {
    return { account: new Account(this.#count++, undefined, clones), kind };
  }

  edge({ account, kind }: Attribution, callee: IRFunction): void {
    const edgeKind = callee.isTopLevel ? 'import' : kind;
    keepFirstKind((account.effects ??= new Map<IRFunction, EdgeKind>()), callee, edgeKind);
  }

  cut({ account }: Attribution, reason: CutReason, dropped: string): void {
    this.observations.cuts.add(account.firstSite, reason, dropped);
  }

  /** Makes `user` answer for all that `shared` does. */
  share({ account, kind }: Attribution, shared: Account): void {
    shared.firstSite ??= account.firstSite;
    keepFirstKind((account.shares ??= new Map<Account, EdgeKind>()), shared, kind);
  }

  /** The edges of a site that it does not have merely because it calls a pool. */
  edgesBesidePools(site: Site): Map<IRFunction, EdgeKind> {
    const account = this.#accounts.get(site);
    const edges = edgesOf(account?.shares ?? [], ({ isOfPool }) => !isOfPool);
    for (const [fn, kind] of account?.effects ?? []) keepFirstKind(edges, fn, kind);
    return edges;
  }

  /** Gives each site its own edges, and those of the shared accounts that it answers for. */
  settle(): void {
    // In a flood thousands of sites have the same callees, so they get the same map.
    const maps = new Map<string, Map<IRFunction, EdgeKind>>();
    for (const [site, { shares, effects }] of this.#accounts) {
      if (effects) this.observations.edges.set(site, effects);
      const parts = [...(shares ?? [])].filter(([shared]) => shared.effects ?? shared.shares);
      if (parts.length === 0) continue;
      const signature = parts
        .map(([{ id }, kind]) => `${id} ${kind}`)
        .sort()
        .join();
      let inherited = maps.get(signature);
      if (!inherited) maps.set(signature, (inherited = edgesOf(parts)));
      if (inherited.size === 0) continue;

      const missing = [...(effects ?? [])].filter(([fn, kind]) => inherited.get(fn) !== kind);
      const callees = missing.length === 0 ? inherited : new Map(inherited);
      for (const [fn, kind] of missing) keepFirstKind(callees, fn, kind);
      this.observations.edges.set(site, callees);
    }
  }
}

/** The kind of what is reached in the `inner` way by something that was itself reached in the `outer` way. */
function composed(outer: EdgeKind, inner: EdgeKind): EdgeKind {
  const isDirect = inner === 'call' || inner === 'construct';
  return inner !== 'import' && (isDirect || outer === 'async' || outer === 'accessor') ? outer : inner;
}

/** The edges of the accounts, and of all that those answer for. */
function edgesOf(
  accounts: Iterable<[Account, EdgeKind]>,
  counts: (account: Account) => boolean = () => true,
): Map<IRFunction, EdgeKind> {
  const edges = new Map<IRFunction, EdgeKind>();
  const reached = new Map<Account, EdgeKind>(accounts);
  const pending = [...reached.keys()];
  for (const account of pending) {
    if (!counts(account)) continue;
    const outer = reached.get(account)!;
    for (const [callee, inner] of account.effects ?? []) keepFirstKind(edges, callee, composed(outer, inner));
    for (const [shared, inner] of account.shares ?? []) {
      const known = reached.get(shared);
      keepFirstKind(reached, shared, composed(outer, inner));
      if (reached.get(shared) !== known) pending.push(shared);
    }
  }
  return edges;
}
