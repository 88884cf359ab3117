/** Nothing ⊑ a constant ⊑ `positive` (any integer above zero) ⊑ `index` (zero as well) ⊑ `any`. */
export type Numbers = undefined | number | 'positive' | 'index' | 'any';

/** Nothing ⊑ a constant ⊑ `any`. */
export type BigInts = undefined | bigint | 'any';

export const isPositive = (numbers: Numbers): boolean =>
  numbers === 'positive' || (typeof numbers === 'number' && Number.isInteger(numbers) && numbers > 0);

export const isIndex = (numbers: Numbers): boolean =>
  numbers === 'index' || Object.is(numbers, 0) || isPositive(numbers);

export function joinNumbers(left: Numbers, right: Numbers): Numbers {
  if (right === undefined || Object.is(left, right)) return left;
  if (left === undefined) return right;
  if (isPositive(left) && isPositive(right)) return 'positive';
  return isIndex(left) && isIndex(right) ? 'index' : 'any';
}

export function joinBigInts(left: BigInts, right: BigInts): BigInts {
  if (right === undefined || left === right) return left;
  return left === undefined ? right : 'any';
}

export const withoutZero = (numbers: Numbers): Numbers =>
  numbers === 'index' ? 'positive' : numbers === 0 ? undefined : numbers;

/** Whether some number of each side may be `===`. */
export function numbersOverlap(left: Numbers, right: Numbers): boolean {
  if (left === undefined || right === undefined) return false;
  if (typeof left !== 'number') return typeof right !== 'number' || numbersOverlap(right, left);
  if (typeof right === 'number') return left === right;
  // A sum of integers may overflow.
  if (left === Infinity) return true;
  return !Number.isNaN(left) && joinNumbers(right, left + 0) === right;
}
