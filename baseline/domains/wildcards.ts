import { ANY_HOLE, fitsOutline } from '../../models/folds/outlines.ts';

/** The non-empty, non-numeric strings with this prefix and this suffix (which may overlap). */
export interface Pattern {
  readonly prefix: string;
  readonly suffix: string;
  /**
   * Stands for one fixed text, such as a random tag made at start-up. The string is then exactly prefix, core and
   * suffix, so two keys made from one tag can be told apart.
   */
  readonly core?: object;
  /** The whole text, with a hole for each part that is not known. See models/folds/outlines.ts. */
  readonly outline?: string;
  /** Taken to differ from every name that is known. */
  readonly isFresh?: boolean;
  /** Left out, because they are followed on their own. */
  readonly except?: ReadonlySet<string>;
}

/** Infinitely many strings. `numeric` stands for those that some number converts to. */
export type Wildcard = Pattern | 'numeric';

export const ANY_TEXT: Pattern = { prefix: '', suffix: '' };

export function isNumeric(text: string): boolean {
  const first = text[0];
  const mayBe = (first >= '0' && first <= '9') || first === '-' || first === 'N' || first === 'I';
  return mayBe && String(Number(text)) === text;
}

export function matches(wildcard: Wildcard, text: string): boolean {
  if (wildcard === 'numeric') return isNumeric(text);
  const fits = !wildcard.isFresh && text !== '' && text.startsWith(wildcard.prefix) && text.endsWith(wildcard.suffix);
  return fits && !isNumeric(text) && !wildcard.except?.has(text);
}

export function overlap(left: Wildcard, right: Wildcard): boolean {
  if (left === 'numeric' || right === 'numeric') return left === right;
  const lengthOf = ({ prefix, suffix }: Pattern): number => prefix.length + suffix.length;
  if (left.core && left.core === right.core && lengthOf(left) !== lengthOf(right)) return false;
  return (
    (left.prefix.startsWith(right.prefix) || right.prefix.startsWith(left.prefix)) &&
    (left.suffix.endsWith(right.suffix) || right.suffix.endsWith(left.suffix))
  );
}

/** Whether `outer` matches everything that `inner` does. */
export function covers(outer: Wildcard, inner: Wildcard): boolean {
  if (outer === 'numeric' || inner === 'numeric') return outer === inner;
  if (outer.core) return outer.core === inner.core && outer.prefix === inner.prefix && outer.suffix === inner.suffix;
  if (!inner.prefix.startsWith(outer.prefix) || !inner.suffix.endsWith(outer.suffix)) return false;
  if (outer.outline !== undefined && !fitsOutline(inner.outline ?? ANY_HOLE, outer.outline)) return false;
  return !outer.except || [...outer.except].every((text) => inner.except?.has(text));
}

export function joinPatterns(left: Pattern | undefined, right: Pattern | undefined): Pattern | undefined {
  if (!left || !right) return left ?? right;
  if (covers(left, right)) return left;
  if (right.outline !== undefined && covers(right, left)) return right;
  let head = 0;
  while (head < left.prefix.length && left.prefix[head] === right.prefix[head]) head++;
  let tail = 0;
  while (tail < left.suffix.length && left.suffix.at(-1 - tail) === right.suffix.at(-1 - tail)) tail++;
  const except = left.except && right.except && new Set([...left.except].filter((text) => right.except!.has(text)));
  return { prefix: left.prefix.slice(0, head), suffix: left.suffix.slice(left.suffix.length - tail), except };
}

/** Whether a numeric string can have this prefix and suffix. */
export function mayBeNumeric({ prefix, suffix }: Pattern): boolean {
  if (['NaN', 'Infinity', '-Infinity'].some((word) => word.startsWith(prefix) && word.endsWith(suffix))) return true;
  return /^(-?\d[\d.e+-]*|-?)$/.test(prefix) && /^([\d.e+-]*\d)?$/.test(suffix);
}

/** The index that the key is, or -1. */
export function arrayIndexOf(key: unknown): number {
  if (typeof key !== 'string' || !(key[0] >= '0' && key[0] <= '9')) return -1;
  const index = Number(key);
  return index < 2 ** 32 - 1 && String(index >>> 0) === key ? index : -1;
}
