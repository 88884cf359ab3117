import type { Primitive } from '../../frontend/ir/instructions.ts';
import type { Fold, FoldData, GIVE_UP } from '../../models/folds.ts';

type Folded = FoldData | typeof GIVE_UP;

/** Remembers the results of folds on text. The same ones come up again and again, and a search can be slow. */
export class FoldCache {
  readonly #results = new Map<Fold, Map<string, Folded>>();

  run(fold: Fold, args: readonly Primitive[]): Folded {
    if (args.length < 3) return fold.run(...args);
    const key = args
      .map((arg) =>
        typeof arg === 'string' ? `${arg.length}'${arg}` : `${Object.is(arg, -0) ? '-0' : arg} ${typeof arg}`,
      )
      .join();
    let results = this.#results.get(fold);
    if (!results) this.#results.set(fold, (results = new Map<string, Folded>()));
    if (!results.has(key)) results.set(key, fold.run(...args));
    return results.get(key);
  }
}
