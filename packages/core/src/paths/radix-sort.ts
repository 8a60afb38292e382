const SMALL_RANGE = 24;
// Infinity would make V8 do the arithmetic in floating point.
const NO_LIMIT = 2 ** 30 - 1;

/**
 * The indexes of the keys in byte order, equal keys in their given order.
 * Key `i` is `bytes[starts[i]]` up to `bytes[starts[i + 1]]`.
 */
export function sortByKeyBytes(bytes: Uint8Array, starts: Uint32Array): Uint32Array {
  const order = new Uint32Array(starts.length - 1);
  for (let index = 0; index < order.length; index++) order[index] = index;
  const sorter = new RangeSorter(bytes, starts, order);
  // Lists from ls and from globs mostly are, and find gives the reverse on some filesystems.
  if (sorter.isStrictly(1)) return order;
  if (sorter.isStrictly(-1)) return order.reverse();
  const ranges = [0, order.length, 0];
  while (ranges.length > 0) {
    const depth = ranges.pop()!;
    const to = ranges.pop()!;
    const from = ranges.pop()!;
    if (to - from <= SMALL_RANGE) sorter.insertionSort(from, to, depth);
    else sorter.distribute(from, to, sorter.sharedDepth(from, to, depth), ranges);
  }
  return order;
}

/** Each method works on a range of `order` whose keys agree in their first `depth` bytes. */
class RangeSorter {
  private readonly scratch: Uint32Array;
  private readonly buckets: Uint16Array;
  private readonly counts = new Uint32Array(257);

  constructor(
    private readonly bytes: Uint8Array,
    private readonly starts: Uint32Array,
    private readonly order: Uint32Array,
  ) {
    this.scratch = new Uint32Array(order.length);
    this.buckets = new Uint16Array(order.length);
  }

  /** Whether each key compares like this with the one before it. */
  isStrictly(sign: 1 | -1): boolean {
    for (let key = 1; key < this.order.length; key++)
      if (Math.sign(this.compare(key, key - 1, 0)) !== sign) return false;
    return true;
  }

  /** Paths share long prefixes, and one pass skips them all. */
  sharedDepth(from: number, to: number, depth: number): number {
    let shared = NO_LIMIT;
    for (let at = from + 1; at < to && shared > depth; at++) {
      shared = this.firstDifference(this.order[from]!, this.order[at]!, depth, shared);
    }
    return shared;
  }

  /** Orders the range by the byte at `depth`, and adds what is still unsorted to `ranges`. */
  distribute(from: number, to: number, depth: number, ranges: number[]): void {
    const { order, scratch, counts } = this;
    counts.fill(0);
    this.count(from, to, depth);
    for (let bucket = 0, start = from; bucket < counts.length; bucket++) {
      const count = counts[bucket]!;
      if (bucket > 0 && count > 1) ranges.push(start, start + count, depth + 1);
      counts[bucket] = start;
      start += count;
    }
    this.scatter(from, to);
    order.set(scratch.subarray(from, to), from);
  }

  // One loop to a method: V8 compiles a long first loop before it has seen the next, and then has to start over.
  private count(from: number, to: number, depth: number): void {
    const { order, buckets, counts } = this;
    for (let at = from; at < to; at++) counts[(buckets[at] = this.bucket(order[at]!, depth))]!++;
  }

  private scatter(from: number, to: number): void {
    const { order, scratch, buckets, counts } = this;
    for (let at = from; at < to; at++) scratch[counts[buckets[at]!]!++] = order[at]!;
  }

  insertionSort(from: number, to: number, depth: number): void {
    const { order } = this;
    for (let next = from + 1; next < to; next++) {
      const key = order[next]!;
      let at = next;
      for (; at > from && this.compare(order[at - 1]!, key, depth) > 0; at--) order[at] = order[at - 1]!;
      order[at] = key;
    }
  }

  private compare(one: number, other: number, depth: number): number {
    const differsAt = this.firstDifference(one, other, depth, NO_LIMIT);
    return this.bucket(one, differsAt) - this.bucket(other, differsAt);
  }

  /** Bucket 0 is for a key that has ended. */
  private bucket(key: number, depth: number): number {
    const at = this.starts[key]! + depth;
    return at < this.starts[key + 1]! ? this.bytes[at]! + 1 : 0;
  }

  private firstDifference(one: number, other: number, depth: number, limit: number): number {
    const { bytes, starts } = this;
    const oneStart = starts[one]!;
    const otherStart = starts[other]!;
    const end = Math.min(limit, starts[one + 1]! - oneStart, starts[other + 1]! - otherStart);
    while (depth < end && bytes[oneStart + depth] === bytes[otherStart + depth]) depth++;
    return depth;
  }
}
