import type { ComparisonOperator, Primitive } from '../../frontend/ir/instructions.ts';
import { labelsOverlap } from '../domains/labels.ts';
import { boundsOf, numbersOverlap } from '../domains/numbers.ts';
import { BOOLEAN, NULLISH, Value } from '../domains/values.ts';
import { negate, numbersOf, toPrimitive } from './conversions.ts';
import { isInherited } from './inherited.ts';
import type { Machine } from './machine.ts';

/** Comparing more pairs of constants one by one is not worth it. */
const MAX_PAIRS = 64;

type Relation = (left: number, right: number) => boolean;

const RELATIONS: Record<'<' | '<=' | '>' | '>=', Relation> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

export function compare(machine: Machine, operator: ComparisonOperator, left: Value, right: Value): Value {
  switch (operator) {
    case '===':
      return strictlyEqual(left, right);
    case '!==':
      return negate(strictlyEqual(left, right));
    case '==':
      return looselyEqual(machine, left, right);
    case '!=':
      return negate(looselyEqual(machine, left, right));
    default:
      return order(machine, RELATIONS[operator], left, right);
  }
}

export function strictlyEqual(left: Value, right: Value): Value {
  if (left.isConstant && right.isConstant) return Value.of(left.constant === right.constant);
  return Value.ofTruth(mayBeEqual(left, right), !isSameIndividual(left, right));
}

export function sameValue(left: Value, right: Value): Value {
  if (left.isConstant && right.isConstant) return Value.of(Object.is(left.constant, right.constant));
  const mayBeNaN = ({ numbers }: Value): boolean => numbers === 'any' || Number.isNaN(numbers);
  return Value.ofTruth(mayBeEqual(left, right) || (mayBeNaN(left) && mayBeNaN(right)), !isSameIndividual(left, right));
}

function mayBeEqual(a: Value, b: Value): boolean {
  if (a.has(b.flags) || numbersOverlap(a.numbers, b.numbers) || labelsOverlap(a.objects, b.objects)) return true;
  if ((a.strings && b.strings && a.strings.overlaps(b.strings)) || labelsOverlap(a.symbols, b.symbols)) return true;
  if (mayStandFor(a, b) || mayStandFor(b, a)) return true;
  if (a.bigints === undefined || b.bigints === undefined) return false;
  return a.bigints === b.bigints || a.bigints === 'any' || b.bigints === 'any';
}

const mayStandFor = (a: Value, b: Value): boolean => b.objects.length > 0 && a.objects.some(isInherited);

/** Whether both are certainly the same object or symbol. */
function isSameIndividual(left: Value, right: Value): boolean {
  const label = left.onlyObject ?? left.symbols.at(0);
  if (!label?.singleton) return false;
  const individual = Value.ofLabel(label);
  return individual.includes(left) && individual.includes(right);
}

function looselyEqual(machine: Machine, left: Value, right: Value): Value {
  const [a, b] = [left.withoutFlags(NULLISH), right.withoutFlags(NULLISH)];
  const mismatch = (left.has(NULLISH) && !b.isBottom) || (right.has(NULLISH) && !a.isBottom);
  let result = Value.ofTruth(left.has(NULLISH) && right.has(NULLISH), mismatch);
  if (a.objects.length > 0 && b.objects.length > 0) {
    result = result.join(strictlyEqual(Value.ofObjects(a.objects), Value.ofObjects(b.objects)));
  }
  result = result.join(primitivesLooselyEqual(a.primitives, b.primitives));
  for (const [objects, other] of [
    [a.objects, b],
    [b.objects, a],
  ] as const) {
    if (objects.length === 0 || !other.mayBePrimitive) continue;
    const convert = (): Value =>
      primitivesLooselyEqual(toPrimitive(machine, Value.ofObjects(objects), 'default'), other.primitives);
    result = machine.orElse(result, convert);
  }
  return result;
}

function primitivesLooselyEqual(a: Value, b: Value): Value {
  if (a.isBottom || b.isBottom) return Value.BOTTOM;
  // eslint-disable-next-line eqeqeq -- this is the operator being folded
  const known = onConstants(a, b, (x, y) => x == y);
  if (known) return known;
  const converts = (value: Value): boolean => value.numbers !== undefined || value.has(BOOLEAN);
  const asNumbers = (converts(a) || converts(b)) && numbersOverlap(numbersOf(a), numbersOf(b));
  const mayBeTrue = mayBeEqual(a, b) || asNumbers || a.bigints !== undefined || b.bigints !== undefined;
  return Value.ofTruth(mayBeTrue, !isSameIndividual(a, b));
}

function order(machine: Machine, relation: Relation, left: Value, right: Value): Value {
  const a = toPrimitive(machine, left, 'number');
  const b = a.isBottom ? a : toPrimitive(machine, right, 'number');
  if (b.isBottom) return b;
  if (a.isConstant && b.isConstant) return Value.of(relation(a.constant as number, b.constant as number));
  if (a.symbols.length > 0 || b.symbols.length > 0) machine.throwError('TypeError');
  const [x, y] = [a, b].map((value) => (value.symbols.length > 0 ? Value.from({ ...value, symbols: [] }) : value));
  if (x.isBottom || y.isBottom) return Value.BOTTOM;
  return onConstants(x, y, relation) ?? indexOrder(relation, x, y) ?? Value.BOOLEAN;
}

/** An index against a constant: the relation is monotone, so its answers at the two extremes are all it can give. */
function indexOrder(relation: Relation, a: Value, b: Value): Value | undefined {
  const extremes = (value: Value): number[] | undefined => {
    if (value.isConstant) return typeof value.constant === 'number' ? [value.constant] : undefined;
    const { numbers } = value;
    const isRange = typeof numbers === 'string' && numbers !== 'any' && Value.NUMBER.includes(value);
    return isRange ? boundsOf(numbers) : undefined;
  };
  const [xs, ys] = [extremes(a), extremes(b)];
  const answers = xs && ys && xs.flatMap((x) => ys.map((y) => relation(x, y)));
  return answers && Value.ofTruth(answers.includes(true), answers.includes(false));
}

function onConstants(a: Value, b: Value, relation: Relation): Value | undefined {
  const xs = a.constants();
  const ys = xs && b.constants();
  if (!xs || !ys || xs.length * ys.length > MAX_PAIRS) return undefined;
  const holds = relation as (left: Primitive, right: Primitive) => boolean;
  const answers = xs.flatMap((x) => ys.map((y) => holds(x, y)));
  return Value.ofTruth(answers.includes(true), answers.includes(false));
}
