/** Sets as sorted arrays. A union returns one of its operands when it can, so that "no change" is an identity test. */
export function union<T>(
  left: readonly T[],
  right: readonly T[],
  precedes: (left: T, right: T) => boolean,
): readonly T[] {
  if (left === right || right.length === 0) return left;
  if (left.length === 0) return right;
  if (isSubset(right, left)) return left;
  const merged: T[] = [];
  let i = 0;
  let j = 0;
  while (i < left.length && j < right.length) {
    if (left[i] === right[j]) {
      merged.push(left[i++]);
      j++;
    } else merged.push(precedes(left[i], right[j]) ? left[i++] : right[j++]);
  }
  while (i < left.length) merged.push(left[i++]);
  while (j < right.length) merged.push(right[j++]);
  return merged.length === right.length ? right : merged;
}

function isSubset<T>(part: readonly T[], whole: readonly T[]): boolean {
  let next = 0;
  for (let i = 0; i < whole.length && part.length - next <= whole.length - i; i++) {
    if (whole[i] === part[next] && ++next === part.length) return true;
  }
  return false;
}
