import { Arguments } from '../domains/arguments.ts';
import { joinNumbers, type Numbers } from '../domains/numbers.ts';
import { Strings } from '../domains/strings.ts';
import { Flag, joinAll, NULLISH, Value } from '../domains/values.ts';
import { callMethod, originOf } from './calls.ts';
import type { Machine } from './machine.ts';
import { getNamed } from './reads.ts';

export type Hint = 'default' | 'number' | 'string';

/** A larger set is mostly objects that never get there. Converting each once for all sites keeps that cheap. */
const MAX_OWN_CONVERSIONS = 2;
const HELPERS = { default: 'primitiveByDefault', number: 'primitiveForNumber', string: 'primitiveForString' } as const;

const FLAG_CONSTANTS = [
  [Flag.undefined, undefined],
  [Flag.null, null],
  [Flag.true, true],
  [Flag.false, false],
] as const;

export function toPrimitive(machine: Machine, value: Value, hint: Hint): Value {
  if (value.objects.length === 0) return value;
  const primitive = convertObjects(machine, value, hint);
  machine.monitor?.converted?.(primitive, machine);
  return primitive;
}

function convertObjects(machine: Machine, value: Value, hint: Hint): Value {
  const origin = machine.heap.shared && originOf(machine, 'implicit');
  const isHelper = machine.frame.fn === machine.builtins.label(HELPERS[hint]).fn;
  if (origin && (origin.relay ? !isHelper : value.objects.length > MAX_OWN_CONVERSIONS)) {
    const helper = machine.builtins.label(HELPERS[hint]);
    const { objects: shared } = machine.heap.share(value);
    return joinAll(shared, (object) => machine.scheduler.convert(helper, object, origin)).join(value.primitives);
  }
  const objects = Value.ofObjects(value.objects).withProvenance(value.provenance);
  return machine.orElse(value.primitives, () => {
    const key = machine.builtins.label('Symbol.toPrimitive');
    const exotic = getNamed(machine, objects, key);
    const ways: (() => Value)[] = [];
    if (exotic.has(NULLISH)) {
      ways.push(() =>
        ordinaryToPrimitive(machine, objects, hint === 'string' ? ['toString', 'valueOf'] : ['valueOf', 'toString']),
      );
    }
    if (!exotic.withoutFlags(NULLISH).isBottom) {
      ways.push(() => {
        const result = callMethod(
          machine,
          exotic.withoutFlags(NULLISH),
          objects,
          key,
          new Arguments([Value.of(hint)]),
          'implicit',
        );
        if (result.objects.length > 0) machine.throwError('TypeError');
        return result.primitives;
      });
    }
    return machine.anyOf(ways, (way) => way());
  });
}

function ordinaryToPrimitive(machine: Machine, objects: Value, [name, ...rest]: readonly string[]): Value {
  if (name === undefined) return machine.throwError('TypeError');
  const method = getNamed(machine, objects, name);
  const callable = Value.ofObjects(method.objects.filter((label) => label.isCallable));
  const isSkipped = method.mayBePrimitive || callable.objects.length < method.objects.length;
  const attempt = (): Value => callMethod(machine, callable, objects, name, Arguments.NONE, 'implicit');
  // A method that is skipped has the same effect as one that returns an object.
  const result = machine.orElse(isSkipped ? objects : Value.BOTTOM, attempt);
  if (result.objects.length === 0) return result;
  return machine.orElse(result.primitives, () => ordinaryToPrimitive(machine, objects, rest));
}

/** ToString of the primitives other than symbols. */
export function stringsOf({ flags, numbers, bigints, strings }: Value): Strings | undefined {
  let joined = strings;
  const add = (more: Strings): void => void (joined = joined ? joined.join(more) : more);
  if (flags !== 0) for (const [flag, constant] of FLAG_CONSTANTS) if (flags & flag) add(Strings.of(String(constant)));
  if (numbers !== undefined) add(typeof numbers === 'number' ? Strings.of(String(numbers)) : Strings.NUMERIC);
  // A long bigint is not written as the nearest number is.
  if (bigints !== undefined) add(bigints === 'any' ? Strings.ANY : Strings.of(String(bigints)));
  return joined;
}

/** ToNumber of the primitives other than symbols and bigints. */
export function numbersOf({ flags, numbers, strings }: Value): Numbers {
  let joined = numbers;
  if (flags !== 0)
    for (const [flag, constant] of FLAG_CONSTANTS) if (flags & flag) joined = joinNumbers(joined, Number(constant));
  if (!strings) return joined;
  return strings.isFinite ? strings.constants.reduce((all, text) => joinNumbers(all, Number(text)), joined) : 'any';
}

export function toString(machine: Machine, value: Value): Value {
  const primitive = toPrimitive(machine, value, 'string');
  if (primitive.symbols.length > 0) machine.throwError('TypeError');
  return Value.ofStrings(stringsOf(primitive));
}

export function toNumeric(machine: Machine, value: Value): Value {
  const primitive = toPrimitive(machine, value, 'number');
  if (primitive.symbols.length > 0) machine.throwError('TypeError');
  return Value.from({ numbers: numbersOf(primitive), bigints: primitive.bigints });
}

export function toNumber(machine: Machine, value: Value): Value {
  const { numbers, bigints } = toNumeric(machine, value);
  if (bigints !== undefined) machine.throwError('TypeError');
  return Value.from({ numbers });
}

export const toBoolean = (value: Value): Value => Value.ofTruth(value.mayBeTruthy, value.mayBeFalsy);

export const negate = (value: Value): Value => Value.ofTruth(value.mayBeFalsy, value.mayBeTruthy);
