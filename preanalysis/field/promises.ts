import type { Node } from '../solver/solver.ts';
import { Family, familyOf } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Place } from './calls.ts';
import type { Key } from './keys.ts';
import { isVoid, type Native } from './values.ts';

/** A promise is the cell of the values that fulfil it. Its reasons are thrown, and so reach every handler. */
export class Promises {
  readonly #value: Key;

  constructor(private readonly analysis: Analysis) {
    this.#value = analysis.keys.slot('promiseValue');
  }

  create({ region }: Place): Node {
    const { values } = this.analysis;
    return values.nodeOf(values.create({ className: 'Promise', region, inherits: 'Promise.prototype' }));
  }

  resolve(promise: Node, resolution: Node, place: Place): Node {
    this.analysis.access.write(promise, this.#value, this.settled(resolution, place));
    return promise;
  }

  valueOf(promise: Node, place: Place): Node {
    return this.analysis.access.read(promise, this.#value, place);
  }

  /** What awaiting the node gives. */
  settled(node: Node, place: Place): Node {
    const { solver, values, keys, dispatch, access } = this.analysis;
    if (isVoid(node) || values.known(node)) return node;
    const { frame, region, attribution } = place;
    const result = solver.node(region);
    solver.forEach(node, (token) => {
      if (familyOf(token) !== Family.promises) solver.add(result, token);
    });
    solver.include(this.valueOf(node, place), result);
    const thenables = solver.filter(
      node,
      (token) => familyOf(token) === Family.objects || familyOf(token) === Family.functions,
      region,
    );
    solver.when(
      access.read(thenables, keys.name('then'), place),
      (token) => values.isCallable(token) && !values.entity(token)!.template,
      () => {
        const fulfil = this.native(place, ({ args }) => {
          const given = this.analysis.argument(args, 0);
          solver.include(
            solver.filter(given, (token) => familyOf(token) !== Family.promises, region),
            result,
          );
          solver.include(this.valueOf(given, place), result);
        });
        const call = {
          frame,
          region,
          receiver: thenables,
          args: { positional: [fulfil, this.rejecter(place)] },
          result: solver.node(region),
        };
        dispatch.invoke(
          keys.name('then'),
          { ...call, attribution: { ...attribution, kind: 'async' } },
          (token) => !values.entity(token)!.template,
        );
      },
    );
    return result;
  }

  rejecter(place: Place): Node {
    const { analysis } = this;
    return this.native(place, ({ args }) =>
      analysis.solver.include(analysis.argument(args, 0), analysis.thrown(place)),
    );
  }

  native({ region }: Place, code: Native): Node {
    const { values } = this.analysis;
    return values.nodeOf(values.create({ className: 'Function', region, inherits: 'Function.prototype', code }));
  }
}
