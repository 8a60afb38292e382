import { toBytes, type Path } from './bytes.js';
import { extensionStart } from './name.js';
import { literalPattern } from './quote.js';
import { sortByKeyBytes } from './radix-sort.js';

const DOT = 0x2e;
const SLASH = 0x2f;
const ZERO = 0x30;
const NINE = 0x39;
const BATCH_SIZE = 4096;
// Fewer do not pay for compiling a regex, and a much longer text would make one too large to compile.
const MIN_SERIES_LENGTH = 100;
const MAX_SERIES_TEXT = 1000;

/**
 * A stable sort, folder by folder, stem before extension, runs of digits by value and the rest by bytes.
 * Each text becomes a key whose plain byte order is that order, which sorts far faster than a comparator does.
 */
export function sortNaturally<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  return asOrderedSeries(items, textOf) ?? sortWithKeys(items, textOf, new NaturalKeys(items.length));
}

export function sortByBytes<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  return sortWithKeys(items, textOf, new Keys(items.length));
}

/** Frames and photos differ only in digits at fixed places. Listed forwards or backwards, they need no keys. */
function asOrderedSeries<T>(items: readonly T[], textOf: (item: T) => Path): T[] | undefined {
  if (items.length < MIN_SERIES_LENGTH) return undefined;
  let last = textOf(items[0]!);
  if (last.length > MAX_SERIES_TEXT) return undefined;
  const shape = new RegExp(`^${literalPattern(last).replace(/\d/g, '\\d')}$`);
  const isRising = last < textOf(items[1]!);
  const isSeries = items.slice(1).every((item) => {
    const before = last;
    last = textOf(item);
    return (isRising ? before < last : before > last) && shape.test(last);
  });
  if (!isSeries) return undefined;
  return isRising ? [...items] : items.toReversed();
}

function sortWithKeys<T>(items: readonly T[], textOf: (item: T) => Path, keys: Keys): T[] {
  if (items.length < 2) return [...items];
  for (let first = 0; first < items.length; first += BATCH_SIZE) {
    const texts = items.slice(first, first + BATCH_SIZE).map(textOf);
    // Bytes are read several times faster than the characters of many small strings.
    const joined = texts.join('\0');
    const bytes = toBytes(joined);
    keys.addAll(
      bytes,
      bytes.length === joined.length ? texts.map(({ length }) => length) : texts.map((text) => toBytes(text).length),
    );
  }
  const order = sortByKeyBytes(keys.bytes, keys.starts);
  return items.map((_, index) => items[order[index]!]!);
}

class Keys {
  bytes = new Uint8Array(0);
  readonly starts: Uint32Array;
  protected length = 0;
  private count = 0;

  constructor(total: number) {
    this.starts = new Uint32Array(total + 1);
  }

  /** `source` holds texts of these lengths, with one byte between each two. */
  addAll(source: Buffer, lengths: readonly number[]): void {
    // No key takes more than four bytes for each byte of its text and the byte after it.
    const needed = this.length + 4 * (source.length + 1);
    if (needed > this.bytes.length) {
      const grown = new Uint8Array(needed * 2);
      grown.set(this.bytes.subarray(0, this.length));
      this.bytes = grown;
    }
    let from = 0;
    for (let index = 0; index < lengths.length; index++) {
      this.add(source, from, (from += lengths[index]!));
      this.starts[++this.count] = this.length;
      from++;
    }
  }

  protected add(source: Buffer, from: number, to: number): void {
    this.length += source.copy(this.bytes, this.length, from, to);
  }
}

class NaturalKeys extends Keys {
  private readonly paddings: number[] = [0];
  private numberCount = 0;

  protected override add(source: Buffer, from: number, to: number): void {
    let dot = -1;
    let earlierDot = -1;
    for (let at = from; at <= to; at++) {
      const byte = at === to ? SLASH : source[at];
      if (byte === DOT) {
        earlierDot = dot;
        dot = at;
      }
      if (byte !== SLASH) continue;
      let stemEnd = dot > from ? dot : at;
      // Only a name with two dots can have an extension such as .tar.gz.
      if (earlierDot > from) stemEnd = from + extensionStart(source.toString('latin1', from, at));
      this.numberCount = 0;
      this.addPart(source, from, stemEnd);
      this.addPart(source, stemEnd, at);
      // Padding only settles ties, such as 01 against 1, so it comes last.
      for (let index = 0; index < this.numberCount; index++) this.bytes[this.length++] = this.paddings[index]!;
      from = at + 1;
    }
  }

  /** A number is written as a digit, its length and its digits, so that a longer one sorts later. */
  private addPart(source: Buffer, from: number, to: number): void {
    const { bytes } = this;
    let length = this.length;
    for (let at = from; at < to;) {
      const byte = source[at]!;
      if (byte < ZERO || byte > NINE) {
        bytes[length++] = byte;
        at++;
        continue;
      }
      const start = at;
      while (at < to && source[at] === ZERO) at++;
      const zeros = Math.min(at - start, 255);
      let end = at;
      while (end < to && source[end]! >= ZERO && source[end]! <= NINE) end++;
      this.paddings[this.numberCount++] = end === at ? zeros : 255 - zeros;
      bytes[length++] = ZERO;
      let digits = end - at;
      for (; digits >= 255; digits -= 255) bytes[length++] = 255;
      bytes[length++] = digits;
      while (at < end) bytes[length++] = source[at++]!;
    }
    bytes[length++] = 0;
    this.length = length;
  }
}
