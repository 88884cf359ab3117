import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Entity } from '../constraints/values.ts';
import type { Hints } from '../hints.ts';
import type { Node } from '../solver/solver.ts';
import type { FieldBased } from './field-based.ts';

/** Adds the constraints that hints stand for. A hint takes effect once its function has a closure. */
export class Hinted {
  /** By origin. */
  readonly #closures = new Map<string, Node>();
  readonly #reached = new Set<Site>();

  constructor(
    private readonly analysis: FieldBased,
    private readonly hints: Hints,
  ) {
    const { fields, values } = analysis;
    // o[k] = f, where k was seen to be p:  f ∈ ⟦p⟧
    for (const [name, origins] of hints.properties) {
      for (const origin of origins) fields.write(fields.field(values.string(name)), this.#closuresOf(origin));
    }
  }

  closureMade({ origin, token }: Entity): void {
    if (origin !== undefined) this.analysis.solver.add(this.#closuresOf(origin), token);
  }

  /** An edge does not say how the operands arrive, so its callee gets only those that other calls give it. */
  siteReached(site: Site): void {
    const callees = this.hints.edges.get(site.key);
    if (!callees || this.#reached.has(site)) return;
    this.#reached.add(site);
    const { analysis } = this;
    const { solver, ledger, values } = analysis;
    for (const [origin, kind] of callees) {
      const closures = this.#closuresOf(origin);
      solver.forEach(closures, (token) => ledger.edge(ledger.at(site, kind), values.entity(token)!.code as IRFunction));
      analysis.leak(closures);
    }
  }

  #closuresOf(origin: string): Node {
    let node = this.#closures.get(origin);
    if (!node) this.#closures.set(origin, (node = this.analysis.solver.node()));
    return node;
  }
}
