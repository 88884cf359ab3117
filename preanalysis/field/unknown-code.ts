import type { Node } from '../solver/solver.ts';
import type { Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Place } from './calls.ts';
import { compiled, forEachText } from './intrinsics.ts';

/** Code from text that is not known. */
export class UnknownCode {
  readonly #made = new Set<Token>();

  constructor(private readonly analysis: Analysis) {}

  /** A function, which has only what it is given. */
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

  /** This analysis loses values, so text that is not one constant may be other than what arrives here, if any does. */
  noteEvaluated(source: Node, { attribution }: Place): void {
    const { values, ledger } = this.analysis;
    if (!values.known(source)) ledger.cut(attribution, 'unknown-source', 'the code given to eval');
  }

  /** An indirect `eval`. */
  evaluate(source: Node, place: Place): Node {
    const { analysis } = this;
    const { solver, values, calls } = analysis;
    const { site } = place.attribution.account;
    this.noteEvaluated(source, place);
    const code = forEachText(analysis, source, place, (text) => site && compiled(analysis, text, site, place));
    const results = [source, calls.call(code, values.builtinNode('globalThis'), [], place)];
    return solver.union(
      values.known(source) ? results : [...results, values.builtinNode('unknownObject')],
      place.region,
    );
  }

  has(token: Token): boolean {
    return this.#made.has(token);
  }
}
