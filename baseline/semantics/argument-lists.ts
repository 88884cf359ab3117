import { Arguments } from '../domains/arguments.ts';
import type { Label } from '../domains/labels.ts';
import { May, NUMERIC_KEYS } from '../domains/properties.ts';
import { NULLISH, Value } from '../domains/values.ts';
import { arrayIndexOf } from '../domains/wildcards.ts';
import { toNumber } from './conversions.ts';
import { oneKey } from './keys.ts';
import type { Machine } from './machine.ts';
import { getNamed, getProperty } from './reads.ts';

/** Longer argument lists are not kept apart by position. */
const MAX_POSITIONS = 256;

/** CreateListFromArrayLike, with the empty list for null and undefined. Undefined if it cannot complete. */
export function argumentsFrom(machine: Machine, list: Value): Arguments | undefined {
  if (list.mayBeBoxable) machine.throwError('TypeError');
  let joined = list.has(NULLISH) ? Arguments.NONE : undefined;
  const completes = machine.anyOf(list.objects, (label) => {
    let args = elementsOf(machine, label);
    // What the host has put into a list comes from where the list does.
    if (list.provenance && label.initial)
      args = args?.map((element) => element.join(element.withProvenance(list.provenance)));
    if (args) joined = joined ? joined.join(args) : args;
    return args ? Value.TRUE : Value.BOTTOM;
  });
  return completes.isBottom && !list.has(NULLISH) ? undefined : joined;
}

function elementsOf(machine: Machine, label: Label): Arguments | undefined {
  const list = Value.ofObjects([label]);
  const { numbers } = toNumber(machine, getNamed(machine, list, 'length'));
  if (numbers === undefined) return undefined;
  const length = typeof numbers === 'number' ? Math.max(0, Math.trunc(numbers) || 0) : Infinity;
  if (length <= MAX_POSITIONS) {
    const elements: Value[] = [];
    while (elements.length < length && !elements.at(-1)?.isBottom)
      elements.push(getNamed(machine, list, String(elements.length)));
    return elements.at(-1)?.isBottom ? undefined : new Arguments(elements);
  }
  const object = machine.heap.read(label, NUMERIC_KEYS);
  const indices = object.keys().map(arrayIndexOf);
  const listed = indices.reduce((count, index) => Math.max(count, index + 1), 0);
  const isSimple =
    listed <= MAX_POSITIONS && !label.exotic && !object.unlisted.some(({ property }) => property.may(May.beAccessor));
  const any = (): Value => getProperty(machine, list, { known: [], wildcards: ['numeric'] });
  if (!isSimple) return new Arguments([], 0, machine.orElse(Value.UNDEFINED, any));
  const element = (index: number): Value =>
    machine.orElse(Value.UNDEFINED, () => getProperty(machine, list, oneKey(String(index))));
  // An index that the object does not list stands for all the later ones.
  return new Arguments(
    Array.from({ length: listed }, (_, index) => element(index)),
    0,
    element(listed),
  );
}
