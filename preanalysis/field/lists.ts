import { TRACKED_POSITIONS } from '../calling.ts';
import type { Node } from '../solver/solver.ts';
import { Family, familyOf, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import { via } from './attribution.ts';
import type { Place } from './calls.ts';
import type { Arguments } from './frames.ts';
import { isVoid, type Entity } from './values.ts';

/** The elements of a longer literal are not told apart. */
const MAX_POSITIONS = 12;

/** Arrays, argument lists and iteration. The elements of a set, a map or a built-in iterator are those of a list too. */
export class Lists {
  readonly #empty = new Set<Entity>();

  constructor(private readonly analysis: Analysis) {}

  create({ positional, rest }: Arguments, { region }: Place, inherits = 'Array.prototype'): Node {
    const { solver, values, heap, keys } = this.analysis;
    const list = values.create({ className: 'Array', region, inherits });
    positional.forEach((element, i) => {
      const key = i >= TRACKED_POSITIONS || positional.length > MAX_POSITIONS ? keys.unnamed : keys.name(String(i));
      if (!isVoid(element)) solver.include(element, heap.write(list, key, 'assigned'));
    });
    if (rest && !isVoid(rest)) solver.include(rest, heap.write(list, keys.unnamed, 'assigned'));
    if (positional.length === 0 && !rest) this.#empty.add(list);
    return values.nodeOf(list);
  }

  /** Whether the list was made without elements. Only the first who asks is told so. */
  isEmpty(list: Entity): boolean {
    return this.#empty.delete(list);
  }

  /** The elements of an array, as arguments. */
  spread(array: Node, place: Place, from = 0): Arguments {
    const { access, keys } = this.analysis;
    const positional = Array.from({ length: TRACKED_POSITIONS }, (_, i) =>
      access.read(array, keys.name(String(i + from)), place),
    );
    return { positional, rest: access.read(array, keys.unnamed, place) };
  }

  slice(array: Node, from: number, place: Place): Node {
    const { solver, values, heap, keys } = this.analysis;
    if (from > 0) return this.create(this.spread(array, place, from), place);
    const copy = values.create({ className: 'Array', region: place.region, inherits: 'Array.prototype' });
    heap.copy(
      copy,
      solver.filter(array, (token) => familyOf(token) === Family.lists, place.region),
      false,
    );
    solver.include(
      this.analysis.access.read(
        solver.filter(array, (token) => familyOf(token) !== Family.lists, place.region),
        keys.elements,
        place,
      ),
      heap.write(copy, keys.unnamed, 'assigned'),
    );
    return values.nodeOf(copy);
  }

  /** The values that iterating gives. `protocol` is the symbol of the method that starts it. */
  iterate(iterable: Node, place: Place, protocol = 'Symbol.iterator'): Node {
    const { solver, access, keys } = this.analysis;
    const iterator = this.#callOwn(iterable, protocol, place);
    const steps = this.#callOwn(iterator, 'next', place);
    const results = protocol === 'Symbol.iterator' ? steps : this.analysis.promises.settled(steps, place);
    const listed = access.read(solver.union([iterable, iterator], place.region), keys.elements, place);
    return solver.union([listed, access.get(results, keys.name('value'), place)], place.region);
  }

  #callOwn(receiver: Node, method: string, { frame, region, attribution }: Place): Node {
    const { solver, values, keys, dispatch } = this.analysis;
    const result = solver.node(region);
    const key = method === 'next' ? keys.name(method) : keys.symbol(values.builtin(method)!);
    const isListed = (token: Token): boolean => LISTED.test(values.entity(token)?.template?.name ?? '');
    const call = {
      frame,
      region,
      attribution: via(attribution, 'implicit'),
      receiver,
      args: { positional: [] },
      result,
    };
    dispatch.invoke(key, call, (token) => !isListed(token));
    return result;
  }
}

/** The built-in methods that iterate over what `elements` holds anyway. */
const LISTED = /^(Array|Map|Set|String|TypedArray)(\.prototype|IteratorPrototype)\./;
