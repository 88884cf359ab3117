/** Nothing ⊑ a constant ⊑ `index` (any non-negative integer) ⊑ `any`. */
export type Numbers = undefined | number | 'index' | 'any';

/** Nothing ⊑ a constant ⊑ `any`. */
export type BigInts = undefined | bigint | 'any';

export const isIndex = (numbers: Numbers): boolean =>
  numbers === 'index' ||
  (typeof numbers === 'number' && Number.isInteger(numbers) && numbers >= 0 && !Object.is(numbers, -0));

export function joinNumbers(left: Numbers, right: Numbers): Numbers {
  if (right === undefined || Object.is(left, right)) return left;
  if (left === undefined) return right;
  return isIndex(left) && isIndex(right) ? 'index' : 'any';
}

export function joinBigInts(left: BigInts, right: BigInts): BigInts {
  if (right === undefined || left === right) return left;
  return left === undefined ? right : 'any';
}

/** Whether some number of each side may be `===`. */
export function numbersOverlap(left: Numbers, right: Numbers): boolean {
  if (left === undefined || right === undefined) return false;
  if (typeof left === 'number') {
    if (typeof right === 'number') return left === right;
    return right === 'any' ? !Number.isNaN(left) : isIndex(left + 0);
  }
  return typeof right === 'number' ? numbersOverlap(right, left) : true;
}
