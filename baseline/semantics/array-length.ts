import type { Label } from '../domains/labels.ts';
import { isIndex } from '../domains/numbers.ts';
import { May, NUMERIC_KEYS, Property } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import { arrayIndexOf } from '../domains/wildcards.ts';
import { toNumber } from './conversions.ts';
import type { Machine } from './machine.ts';

/** Whether the array's `length` lets an element be added at the index, as a boolean value. */
export function mayAppend({ heap }: Machine, array: Label, index: number): Value {
  const length = heap.own(array, 'length');
  const { numbers } = length.value;
  if (typeof numbers === 'number' && index < numbers) return Value.TRUE;
  return Value.ofTruth(length.may(May.beWritable) || typeof numbers !== 'number', length.may(May.beReadOnly));
}

/** Keeps `length` above an element that has been written. The index is undefined if it is not known. */
export function growLength({ heap }: Machine, array: Label, index: number | undefined, certain: boolean): void {
  const { attributes, value } = heap.own(array, 'length');
  // The members of a crowd may have constant lengths, however vague its own is.
  if (typeof value.numbers === 'number' ? index !== undefined && index < value.numbers : !array.isCrowd) return;
  heap.put(array, 'length', new Property(attributes, index === undefined ? Value.SIZE : Value.of(index + 1)), certain);
}

/** The lengths that assigning the value may set. Any other number throws. */
export function validLength(machine: Machine, value: Value): Value {
  // The specification converts twice, which a `valueOf` can observe.
  if (value.objects.length > 0 && toNumber(machine, value).isBottom) return Value.BOTTOM;
  const { numbers } = toNumber(machine, value);
  if (numbers === undefined) return Value.BOTTOM;
  if (typeof numbers === 'number' && isIndex(numbers + 0) && numbers < 2 ** 32) return Value.of(numbers + 0);
  machine.throwError('RangeError');
  return typeof numbers === 'number' ? Value.BOTTOM : Value.SIZE;
}

/** ArraySetLength: drops the elements from the new length on. Tells whether all could be dropped. */
export function setLength(machine: Machine, array: Label, length: Value, certain: boolean, attributes?: number): Value {
  const { heap } = machine;
  const old = heap.own(array, 'length');
  const from = typeof length.numbers === 'number' ? length.numbers : 0;
  const isExact = certain && typeof length.numbers === 'number';
  let outcome = Value.TRUE;
  let result = typeof length.numbers === 'number' ? length : Value.SIZE;
  if (typeof old.value.numbers !== 'number' || from < old.value.numbers) {
    const object = heap.inspect(array, NUMERIC_KEYS);
    const doomed = object
      .keys()
      .map(arrayIndexOf)
      .filter((index) => index >= from);
    for (const index of doomed.sort((a, b) => b - a)) {
      const element = object.own(String(index));
      if (
        element.may(May.beFixed) &&
        isExact &&
        outcome === Value.TRUE &&
        !element.may(May.beAbsent | May.beConfigurable)
      ) {
        [outcome, result] = [Value.FALSE, Value.of(index + 1)];
        break;
      }
      if (element.may(May.beFixed)) [outcome, result] = [Value.BOOLEAN, Value.SIZE];
      heap.put(array, String(index), Property.ABSENT, isExact && outcome === Value.TRUE);
    }
    if (object.unlisted.some(({ property }) => property.may(May.beFixed)))
      [outcome, result] = [Value.BOOLEAN, Value.SIZE];
  }
  heap.put(array, 'length', new Property(attributes ?? old.attributes, result), certain);
  return outcome;
}
