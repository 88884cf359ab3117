import type { EdgeKind } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Hints } from '../hints.ts';
import { functionOrigin } from '../origins.ts';
import { appended } from '../solver/int-set.ts';
import { Stage, type Node } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Call } from './calls.ts';
import { isCommonName } from './dispatch.ts';
import type { Key } from './keys.ts';
import type { Entity } from './values.ts';

/** An explicit call in one frame, and the key under which its callee was read. */
type Made = readonly [call: Call, key: Key | Node | undefined];

/** Adds the constraints that hints stand for. A hint takes effect once its site is reached and its function has a closure. */
export class Hinted {
  /** By origin. */
  readonly #closures = new Map<string, Node>();
  readonly #reached = new Map<Site, readonly Made[]>();
  readonly #hints: Hints[] = [];

  constructor(private readonly analysis: Analysis) {}

  add(hints: Hints): void {
    this.#hints.push(hints);
    for (const site of this.#reached.keys()) this.#apply(site, hints);
    for (const [name, origins] of hints.properties)
      for (const origin of origins) this.#store(this.analysis.keys.name(name), this.#closuresOf(origin));
  }

  closureMade({ token }: Entity, fn: IRFunction): void {
    if (fn.role === 'source') this.analysis.solver.add(this.#closuresOf(functionOrigin(fn)), token);
  }

  siteReached(site: Site): void {
    if (this.#reached.has(site)) return;
    this.#reached.set(site, []);
    for (const hints of this.#hints) this.#apply(site, hints);
  }

  callMade(site: Site, call: Call, key: Made[1]): void {
    this.#reached.set(site, appended<Made>(this.#reached.get(site), [call, key]));
  }

  /** The functions that have been seen under the name. */
  under({ text }: Key): Node[] {
    return this.#hints
      .flatMap(({ properties }) => [...(properties.get(text!) ?? [])])
      .map((origin) => this.#closuresOf(origin));
  }

  /** A hint does not say which object has the function. So a pool has it, and an object that has been found to lack the name. */
  #store(name: Key, closures: Node): void {
    const { solver, heap, pools } = this.analysis;
    if (name.cells.some(({ isWritten, node }) => isWritten && closures.items.some((token) => node.has(token)))) return;
    for (const { isRead, node } of name.guess.cells) if (isRead) solver.include(closures, node);
    // Most calls of `trim` or `push` on a pool are on its strings and arrays.
    if (isCommonName(this.analysis, name.text!)) return;
    for (const pool of pools.all)
      if (pool.className === 'Object' || pool.className === 'Function')
        solver.include(closures, heap.write(pool, name, 'assigned'));
  }

  #apply(site: Site, { edges }: Hints): void {
    const { solver } = this.analysis;
    const callees = edges.get(site.key);
    if (!callees) return;
    solver.atRest(Stage.connect, () => {
      let rank = 0;
      for (const [origin, kind] of callees) this.#connect(site, this.#closuresOf(origin), kind, rank++);
    });
  }

  #connect(site: Site, closures: Node, kind: EdgeKind, rank: number): void {
    const { solver, calls, ledger } = this.analysis;
    calls.leak(closures, ledger.at(site, kind));
    // Other kinds of edge do not say how the operands arrive.
    if (kind !== 'call' && kind !== 'construct') return;
    const made = this.#reached.get(site)!.map(([call, key]) => this.#asSeenByCallee(call, key));
    solver.forEach(closures, (closure) => {
      for (const call of made) calls.connect(closure, { ...call, isShared: true }, rank);
    });
  }

  #asSeenByCallee(call: Call, key: Made[1]): Call {
    const name = key && 'kind' in key ? key.text : undefined;
    return name === 'call' || name === 'apply' ? this.analysis.calls.forwarded(name, call) : call;
  }

  #closuresOf(origin: string): Node {
    let node = this.#closures.get(origin);
    if (!node) this.#closures.set(origin, (node = this.analysis.solver.node(undefined)));
    return node;
  }
}
