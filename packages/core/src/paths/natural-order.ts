import { byteString, type Path } from './bytes.js';
import { extensionStart } from './name.js';
import { sortByKeyBytes } from './radix-sort.js';

const ZERO = 0x30;
const NINE = 0x39;

/**
 * A stable sort, folder by folder, stem before extension, runs of digits by value and the rest by bytes.
 * Each text becomes a key whose plain byte order is that order, which sorts far faster than a comparator does.
 */
export function sortNaturally<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  return sortWithKeys(items, (keys, item) => {
    const text = byteString(textOf(item));
    if (!text.includes('/')) return keys.addComponent(text);
    for (const component of text.split('/')) keys.addComponent(component);
  });
}

export function sortByBytes<T>(items: readonly T[], textOf: (item: T) => Path): T[] {
  return sortWithKeys(items, (keys, item) => keys.addBytes(byteString(textOf(item))));
}

function sortWithKeys<T>(items: readonly T[], addKey: (keys: Keys, item: T) => void): T[] {
  if (items.length < 2) return [...items];
  const keys = new Keys(items.length * 32);
  const starts = new Uint32Array(items.length + 1);
  for (let index = 0; index < items.length; index++) {
    addKey(keys, items[index]!);
    starts[index + 1] = keys.length;
  }
  const order = sortByKeyBytes(keys.bytes, starts);
  return items.map((_, index) => items[order[index]!]!);
}

class Keys {
  bytes: Uint8Array;
  length = 0;
  private readonly paddings: number[] = [];
  private numberCount = 0;

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity);
  }

  addBytes(text: string): void {
    this.reserve(text.length);
    for (let at = 0; at < text.length; at++) this.bytes[this.length++] = text.charCodeAt(at);
  }

  addComponent(name: string): void {
    this.reserve(name.length * 4 + 2);
    const stemEnd = extensionStart(name);
    this.numberCount = 0;
    this.addPart(name, 0, stemEnd);
    this.addPart(name, stemEnd, name.length);
    // Padding only settles ties, such as 01 against 1, so it comes last.
    for (let index = 0; index < this.numberCount; index++) this.bytes[this.length++] = this.paddings[index]!;
  }

  /** A number is written as a digit, its length and its digits, so that a longer one sorts later. */
  private addPart(name: string, from: number, to: number): void {
    const { bytes } = this;
    let length = this.length;
    for (let at = from; at < to;) {
      const code = name.charCodeAt(at);
      if (code < ZERO || code > NINE) {
        bytes[length++] = code;
        at++;
        continue;
      }
      const start = at;
      while (at < to && name.charCodeAt(at) === ZERO) at++;
      const zeros = Math.min(at - start, 255);
      let end = at;
      while (end < to && name.charCodeAt(end) >= ZERO && name.charCodeAt(end) <= NINE) end++;
      this.paddings[this.numberCount++] = end === at ? zeros : 255 - zeros;
      bytes[length++] = ZERO;
      let digits = end - at;
      for (; digits >= 255; digits -= 255) bytes[length++] = 255;
      bytes[length++] = digits;
      while (at < end) bytes[length++] = name.charCodeAt(at++);
    }
    bytes[length++] = 0;
    this.length = length;
  }

  private reserve(room: number): void {
    if (this.length + room <= this.bytes.length) return;
    const grown = new Uint8Array((this.length + room) * 2);
    grown.set(this.bytes);
    this.bytes = grown;
  }
}
