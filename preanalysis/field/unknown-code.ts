import type { Node } from '../solver/solver.ts';
import type { Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Place } from './calls.ts';

/** A function made from text that is not known. It has only what it is given. */
export class UnknownCode {
  readonly #made = new Set<Token>();

  constructor(private readonly analysis: Analysis) {}

  create(place: Place): Node {
    const { solver, values, calls } = this.analysis;
    const { region } = place;
    const code = calls.relay(region, (call) => {
      for (const given of call.args.positional) calls.leak(given, { ...call.attribution, kind: 'implicit' });
      solver.add(call.result, made.token);
    });
    const made = values.create({ className: 'Function', region, inherits: 'Function.prototype', code });
    this.#made.add(made.token);
    return values.nodeOf(made);
  }

  has(token: Token): boolean {
    return this.#made.has(token);
  }
}
