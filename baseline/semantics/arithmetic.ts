import type { ArithmeticOperator } from '../../frontend/ir/instructions.ts';
import { isIndex, isPositive, isSize, rangeOf, type BigInts, type Numbers } from '../domains/numbers.ts';
import { Value } from '../domains/values.ts';
import { numbersOf, stringsOf, toNumeric, toPrimitive } from './conversions.ts';
import type { Machine } from './machine.ts';

/** The operators are the host's own, which work on two numbers and on two bigints alike. */
const OPERATIONS: Record<ArithmeticOperator, (left: number, right: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '>>>': (a, b) => a >>> b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

/** Folding larger bigints could exhaust memory. */
const MAX_BIGINT = 2n ** 1100n;
const MAX_BIGINT_EXPONENT = 1100n;

export function arithmetic(machine: Machine, operator: ArithmeticOperator, left: Value, right: Value): Value {
  if (operator === '+') return add(machine, left, right);
  const a = toNumeric(machine, left);
  return a.isBottom ? a : numeric(machine, operator, a, toNumeric(machine, right));
}

function add(machine: Machine, left: Value, right: Value): Value {
  const a = toPrimitive(machine, left, 'default');
  const b = a.isBottom ? a : toPrimitive(machine, right, 'default');
  if (b.isBottom) return b;
  if (a.symbols.length > 0 || b.symbols.length > 0) machine.throwError('TypeError');
  const [otherA, otherB] = [a, b].map((value) =>
    value.strings ? Value.from({ ...value, strings: undefined }) : value,
  );
  let sum = numeric(machine, '+', asNumeric(otherA), asNumeric(otherB));
  const tail = a.strings && stringsOf(b);
  if (tail) sum = sum.join(Value.ofStrings(a.strings.concat(tail, !machine.heap.shared)));
  const head = b.strings && stringsOf(otherA);
  return head ? sum.join(Value.ofStrings(head.concat(b.strings, !machine.heap.shared))) : sum;
}

const asNumeric = (value: Value): Value => Value.from({ numbers: numbersOf(value), bigints: value.bigints });

export function numeric(machine: Machine, operator: ArithmeticOperator, a: Value, b: Value): Value {
  const isMixed =
    (a.numbers !== undefined && b.bigints !== undefined) || (a.bigints !== undefined && b.numbers !== undefined);
  if (isMixed) machine.throwError('TypeError');
  return Value.from({
    numbers: onNumbers(operator, a.numbers, b.numbers),
    bigints: onBigInts(machine, operator, a.bigints, b.bigints),
  });
}

function onNumbers(operator: ArithmeticOperator, a: Numbers, b: Numbers): Numbers {
  if (a === undefined || b === undefined) return undefined;
  if (typeof a === 'number' && typeof b === 'number') return OPERATIONS[operator](a, b);
  if (operator === '+' && isIndex(a) && isIndex(b)) return rangeOf(isPositive(a) || isPositive(b), false);
  if (operator === '-' && isPositive(a) && b === 1) return rangeOf(false, isSize(a));
  if (operator === '%' && isSize(a) && isPositive(b)) return b === 1 ? 0 : 'size';
  return operator === '>>>' ? 'size' : 'any';
}

function onBigInts(machine: Machine, operator: ArithmeticOperator, a: BigInts, b: BigInts): BigInts {
  if (a === undefined || b === undefined) return undefined;
  if (operator === '>>>') return void machine.throwError('TypeError');
  const grows = operator === '**' || operator === '<<' || operator === '>>';
  if (a === 'any' || b === 'any' || (grows && (b > MAX_BIGINT_EXPONENT || b < -MAX_BIGINT_EXPONENT))) {
    machine.throwError('RangeError');
    return 'any';
  }
  const isUndefined = operator === '**' ? b < 0n : b === 0n && (operator === '/' || operator === '%');
  if (isUndefined) return void machine.throwError('RangeError');
  const result = (OPERATIONS[operator] as unknown as (left: bigint, right: bigint) => bigint)(a, b);
  return result > MAX_BIGINT || result < -MAX_BIGINT ? 'any' : result;
}

/** `-`, `~`, `++` and `--`, on a value that is already numeric. */
export function unaryArithmetic(operator: '-' | '~' | 'increment' | 'decrement', { numbers, bigints }: Value): Value {
  const apply = <T extends number | bigint>(operand: T, one: T): T => {
    const n = operand as number;
    if (operator === '-' || operator === '~') return (operator === '-' ? -n : ~n) as T;
    return (operator === 'increment' ? n + (one as number) : n - (one as number)) as T;
  };
  const widened =
    operator === 'increment' || operator === 'decrement'
      ? onNumbers(operator === 'increment' ? '+' : '-', numbers, 1)
      : numbers && 'any';
  return Value.from({
    numbers: typeof numbers === 'number' ? apply(numbers, 1) : widened,
    bigints: typeof bigints === 'bigint' ? apply(bigints, 1n) : bigints,
  });
}
