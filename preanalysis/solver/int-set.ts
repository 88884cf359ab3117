/** Up to this size a scan is faster than hashing. */
const SCANNED = 16;
const HASH_MULTIPLIER = 0x9e3779b1;

/**
 * A set of non-negative integers that only grows and keeps the order of insertion, so that "what is new since the last
 * visit" is a position in `items`.
 */
export class IntSet {
  readonly items: number[] = [];
  /** Open addressing. A bucket holds its item plus one, and 0 if it is free. */
  #buckets: number[] | undefined = undefined;

  has(item: number): boolean {
    const buckets = this.#buckets;
    return buckets ? buckets[bucketOf(buckets, item)] !== 0 : this.items.includes(item);
  }

  /** Whether the item is new. */
  add(item: number): boolean {
    if (this.has(item)) return false;
    const size = this.items.push(item);
    if (size <= SCANNED) return true;
    if (this.#buckets && size * 2 <= this.#buckets.length) this.#buckets[bucketOf(this.#buckets, item)] = item + 1;
    else this.#rehash();
    return true;
  }

  #rehash(): void {
    const buckets = new Array<number>(this.#buckets ? this.#buckets.length * 4 : 64).fill(0);
    for (const item of this.items) buckets[bucketOf(buckets, item)] = item + 1;
    this.#buckets = buckets;
  }
}

/** The bucket that holds the item, or the free one where it belongs. */
function bucketOf(buckets: readonly number[], item: number): number {
  const mask = buckets.length - 1;
  let bucket = (Math.imul(item, HASH_MULTIPLIER) >>> 8) & mask;
  while (buckets[bucket] !== 0 && buckets[bucket] !== item + 1) bucket = (bucket + 1) & mask;
  return bucket;
}
