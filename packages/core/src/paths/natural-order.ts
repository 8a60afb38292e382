import { asLatin1, type Path } from './bytes.js';
import { extensionStart } from './name.js';

const ZERO = 0x30;
const NINE = 0x39;
const MAX_BYTE = 255;

/** A stable sort, folder by folder, stem before extension, runs of digits by value and the rest by bytes. */
export function sortNaturally<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  const keys = new NaturalKeys();
  return sortByKey(items, (item) => keys.of(asLatin1(textOf(item))));
}

export function sortByBytes<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  return sortByKey(items, (item) => asLatin1(textOf(item)));
}

function sortByKey<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const keys = items.map(keyOf);
  const order = keys.map((_, index) => index);
  order.sort((one, other) => (keys[one]! < keys[other]! ? -1 : keys[one] === keys[other] ? 0 : 1));
  return order.map((index) => items[index]!);
}

/** Turns each path into a string whose plain order is the natural one, so that no path is parsed twice. */
class NaturalKeys {
  private bytes = Buffer.alloc(0);
  private length = 0;

  of(path: string): string {
    // No key takes more than four bytes for each byte of its path and the byte after it.
    if (this.bytes.length < 4 * (path.length + 1)) this.bytes = Buffer.alloc(8 * (path.length + 1));
    this.length = 0;
    for (let from = 0, to; from <= path.length; from = to + 1) {
      to = path.indexOf('/', from);
      if (to === -1) to = path.length;
      const stemEnd = from + extensionStart(path.slice(from, to));
      const paddings: number[] = [];
      this.addPart(path, from, stemEnd, paddings);
      this.addPart(path, stemEnd, to, paddings);
      // Padding only settles ties, such as 01 against 1, so it comes last.
      for (const padding of paddings) this.add(padding);
    }
    return this.bytes.toString('latin1', 0, this.length);
  }

  /** A number is written as a digit, its length and its digits, so that a longer one sorts later. */
  private addPart(path: string, from: number, to: number, paddings: number[]): void {
    for (let at = from; at < to;) {
      if (!isDigit(path.charCodeAt(at))) {
        this.add(path.charCodeAt(at++));
        continue;
      }
      const start = at;
      while (at < to && path.charCodeAt(at) === ZERO) at++;
      const zeros = Math.min(at - start, MAX_BYTE);
      let end = at;
      while (end < to && isDigit(path.charCodeAt(end))) end++;
      paddings.push(end === at ? zeros : MAX_BYTE - zeros);
      this.add(ZERO);
      let digits = end - at;
      for (; digits >= MAX_BYTE; digits -= MAX_BYTE) this.add(MAX_BYTE);
      this.add(digits);
      while (at < end) this.add(path.charCodeAt(at++));
    }
    this.add(0);
  }

  private add(byte: number): void {
    this.bytes[this.length++] = byte;
  }
}

export function isDigit(unit: number): boolean {
  return unit >= ZERO && unit <= NINE;
}
