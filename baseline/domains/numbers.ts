/**
 * Classes of integers. An `index` is any from zero up, and `positive` leaves out zero. A `size` and a `positiveSize` are
 * at most the largest safe integer as well, which is how programs recognise a length.
 */
export type Range = 'positiveSize' | 'size' | 'positive' | 'index';

/** Nothing ⊑ a constant ⊑ the ranges that hold it ⊑ `any`. */
export type Numbers = undefined | number | Range | 'any';

/** Nothing ⊑ a constant ⊑ `any`. */
export type BigInts = undefined | bigint | 'any';

export const isPositive = (numbers: Numbers): boolean =>
  typeof numbers === 'number'
    ? numbers > 0 && Number.isInteger(numbers)
    : numbers === 'positive' || numbers === 'positiveSize';

export const isIndex = (numbers: Numbers): boolean =>
  typeof numbers === 'string' ? numbers !== 'any' : Object.is(numbers, 0) || isPositive(numbers);

export const isSize = (numbers: Numbers): boolean =>
  typeof numbers === 'number'
    ? isIndex(numbers) && numbers <= Number.MAX_SAFE_INTEGER
    : numbers === 'size' || numbers === 'positiveSize';

export const rangeOf = (positive: boolean, isBounded: boolean): Range =>
  isBounded ? (positive ? 'positiveSize' : 'size') : positive ? 'positive' : 'index';

/** The least and the greatest member. A sum of integers may overflow. */
export const boundsOf = (range: Range): [number, number] => [
  isPositive(range) ? 1 : 0,
  isSize(range) ? Number.MAX_SAFE_INTEGER : Infinity,
];

export function joinNumbers(left: Numbers, right: Numbers): Numbers {
  if (right === undefined || Object.is(left, right)) return left;
  if (left === undefined) return right;
  if (!isIndex(left) || !isIndex(right)) return 'any';
  return rangeOf(isPositive(left) && isPositive(right), isSize(left) && isSize(right));
}

export function joinBigInts(left: BigInts, right: BigInts): BigInts {
  if (right === undefined || left === right) return left;
  return left === undefined ? right : 'any';
}

export const withoutZero = (numbers: Numbers): Numbers =>
  numbers === 0
    ? undefined
    : typeof numbers === 'string' && numbers !== 'any'
      ? rangeOf(true, isSize(numbers))
      : numbers;

/** The members that are falsy, or a few more. */
export const falsyNumbers = (numbers: Numbers): Numbers =>
  numbers === 'index' || numbers === 'size' ? 0 : numbers === 'any' || !numbers ? numbers : undefined;

/** Whether some number of each side may be `===`. */
export function numbersOverlap(left: Numbers, right: Numbers): boolean {
  if (left === undefined || right === undefined) return false;
  if (typeof left !== 'number') return typeof right !== 'number' || numbersOverlap(right, left);
  if (typeof right === 'number') return left === right;
  if (left === Infinity) return !isSize(right);
  return !Number.isNaN(left) && joinNumbers(right, left + 0) === right;
}
