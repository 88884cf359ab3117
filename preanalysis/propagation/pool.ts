import { keyOfSpelling } from '../constraints/keys.ts';
import type { Call } from '../constraints/calls.ts';
import { TRACKED_POSITIONS, type Ports } from '../constraints/frames.ts';
import type { Account } from '../constraints/attribution.ts';
import { NULL, POOL } from '../constraints/values.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Propagation } from './propagation.ts';

/**
 * Keeps a flood cheap. A set with too many objects holds the one token POOL in their place, and an operation on POOL is
 * applied to the members once, not once per site.
 */
export class Pool {
  readonly members: Node;
  /** The prototypes of the members, and those given to POOL. */
  readonly prototypes: Node;
  readonly assignedPrototypes: Node;
  readonly #visible: Node;
  readonly #sharedCalls = new Map<'call' | 'construct', { ports: Ports; account: Account }>();

  constructor(private readonly analysis: Propagation) {
    const { solver, heap, values } = analysis;
    this.members = solver.node('unbounded');
    this.prototypes = solver.node('unbounded');
    this.assignedPrototypes = solver.node();
    this.#visible = solver.node('unbounded');
    solver.add(heap.pool.prototypes, NULL);
    solver.include(this.members, this.#visible);
    solver.include(this.prototypes, this.#visible);
    solver.forEach(this.members, (member) => {
      const object = heap.object(member);
      for (const name of Object.keys(object.template?.slots ?? {})) heap.slot(object, name);
      object.pooled.raise();
      solver.include(this.assignedPrototypes, object.prototypes);
      solver.include(analysis.lookups.exotics(member), analysis.lookups.exotics(POOL));
    });
    solver.forEach(this.#visible, (token) => {
      if (token !== POOL && values.isObject(token)) this.#expose(token);
    });
  }

  /** Every call of POOL goes through one call of its members. */
  call(call: Call): void {
    const { solver, calls, ledger } = this.analysis;
    const { ports, account } = this.#sharedCall(call.newTarget ? 'construct' : 'call');
    ledger.share(call.attribution, account);
    if (call.explicitSite) this.analysis.observations.builtinCallSites.add(call.explicitSite);
    solver.include(call.receiver, ports.receiver);
    if (call.newTarget === 'callee') solver.add(ports.newTarget, POOL);
    else if (call.newTarget) solver.include(call.newTarget, ports.newTarget);
    calls.passArguments(call.args, ports.args, true);
    solver.include(ports.result, call.result);
  }

  #sharedCall(kind: 'call' | 'construct'): { ports: Ports; account: Account } {
    let shared = this.#sharedCalls.get(kind);
    if (shared) return shared;
    const { calls, ledger } = this.analysis;
    const ports = calls.sharedPorts(this.members, TRACKED_POSITIONS);
    const attribution = ledger.shared(kind);
    this.#sharedCalls.set(kind, (shared = { ports, account: attribution.account }));
    const newTarget = kind === 'construct' ? ports.newTarget : undefined;
    calls.invoke(this.members, { ...ports, newTarget, frame: undefined, attribution });
    return shared;
  }

  /** Makes the properties of an object readable through POOL. */
  #expose(token: Token): void {
    const { solver, heap, values } = this.analysis;
    const object = heap.object(token);
    solver.include(object.prototypes, this.prototypes);
    for (const spelling of object.template?.keys() ?? []) heap.property(object, keyOfSpelling(values, spelling));
    heap.watch(object, (property) => {
      const { key } = property;
      solver.when(
        property.value,
        () => true,
        () => solver.include(property.value, heap.write(heap.poolContents, key, true).value),
      );
      for (const kind of ['get', 'set'] as const) {
        heap.whenAccessorExists(kind, key, () =>
          solver.include(heap.accessor(property, kind), heap.accessor(heap.write(heap.poolContents, key, true), kind)),
        );
      }
    });
  }
}
