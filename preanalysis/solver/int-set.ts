/** Up to this size a scan is faster than hashing. */
const SCANNED = 80;
const HASH_MULTIPLIER = 0x9e3779b1;

const NO_ITEMS: readonly number[] = [];

/** The list with one more item, which may be a copy. Most lists stay tiny, and `push` would give each room for 17. */
export function appended<Item>(list: readonly Item[] | undefined, item: Item): readonly Item[] {
  if (!list || list.length === 0) return [item];
  if (list.length === 1) return [list[0], item];
  if (list.length === 2) return [list[0], list[1], item];
  (list as Item[]).push(item);
  return list;
}

/**
 * A set of non-negative integers that keeps the order of insertion, so that "what is new since the last
 * visit" is a position in `items`.
 */
export class IntSet {
  items = NO_ITEMS;
  /** Open addressing. A bucket holds its item plus one, and 0 if it is free. */
  private buckets: Int32Array | undefined = undefined;

  has(item: number): boolean {
    const { buckets } = this;
    return buckets ? buckets[bucketOf(buckets, item)] !== 0 : this.items.includes(item);
  }

  /** Whether the item is new. */
  add(item: number): boolean {
    const { buckets } = this;
    if (buckets) {
      const bucket = bucketOf(buckets, item);
      if (buckets[bucket] !== 0) return false;
      buckets[bucket] = item + 1;
    } else if (this.items.includes(item)) return false;
    const { length } = (this.items = appended(this.items, item));
    if (length > (buckets ? buckets.length / 2 : SCANNED)) this.rehash();
    return true;
  }

  /** The old list stays as it is, for those who are going through it. */
  replaceItems(items: readonly number[]): void {
    this.items = items;
    this.buckets = undefined;
    if (items.length > SCANNED) this.rehash();
  }

  private rehash(): void {
    const { items } = this;
    const buckets = new Int32Array(2 ** (33 - Math.clz32(items.length)));
    for (let i = 0; i < items.length; i++) buckets[bucketOf(buckets, items[i])] = items[i] + 1;
    this.buckets = buckets;
  }
}

/** The bucket that holds the item, or the free one where it belongs. */
function bucketOf(buckets: Int32Array, item: number): number {
  const mask = buckets.length - 1;
  let bucket = Math.imul(item, HASH_MULTIPLIER) >>> Math.clz32(mask);
  while (buckets[bucket] !== 0 && buckets[bucket] !== item + 1) bucket = (bucket + 1) & mask;
  return bucket;
}
