import { Stage, type Node } from '../solver/solver.ts';
import { Family, familyOf, isPool, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Arguments } from './frames.ts';
import { isVoid, sourceOf } from './values.ts';

/**
 * What keeps a flood from spreading by calls. A `foreign` callee is in another package, and takes the caller's pools only
 * for a parameter that gets no object otherwise. A `doubtful` one is one of many, and takes any operand only then.
 */
export type Gate = 'open' | 'foreign' | 'doubtful';

const isObject = (token: Token): boolean => familyOf(token) > Family.strings && familyOf(token) < Family.selections;

/** Passes the operands of a call to a frame that all callers share. */
export class Passing {
  /** The parameters that had no object when all else was done. */
  readonly #gaps = new Set<Node>();

  constructor(private readonly analysis: Analysis) {}

  /** ⟦aᵢ⟧ ⊆ ⟦pᵢ⟧ */
  arguments(from: Arguments, to: Arguments, withRest: boolean, gate: Gate): void {
    to.positional.forEach((parameter, i) => this.value(this.analysis.argument(from, i), parameter, gate));
    if (!withRest || !to.rest) return;
    for (const extra of from.positional.slice(to.positional.length)) this.value(extra, to.rest, gate);
    if (from.rest) this.value(from.rest, to.rest, gate);
  }

  value(from: Node, to: Node, gate: Gate): void {
    const { solver, values } = this.analysis;
    if (isVoid(from)) return;
    // A callback that is written at the call has no other way to be called.
    if (gate === 'open' || sourceOf(values.knownEntity(from))) return solver.include(from, to);
    if (gate === 'doubtful') return this.#fillGap(from, to);
    if (from.isFixed) return solver.include(from, to);
    solver.forEach(from, (token) => {
      if (isPool(token) && familyOf(token) !== Family.strings) this.#fillGap(solver.singleton(token), to);
      else solver.add(to, token);
    });
  }

  #fillGap(from: Node, to: Node): void {
    const { solver } = this.analysis;
    if (this.#gaps.has(to)) return solver.include(from, to);
    solver.atRest(Stage.gap, () => {
      if (!this.#gaps.has(to) && to.items.some(isObject)) return;
      this.#gaps.add(to);
      solver.include(from, to);
    });
  }
}
