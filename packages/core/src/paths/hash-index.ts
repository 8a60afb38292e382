const INITIAL_SLOTS = 8;
const NONE = -1;
// Random, so that no set of names is slow on every run.
const SEED = (Math.random() * 2 ** 32) | 0;

export function hashText(text: string): number {
  let hash = SEED;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** The same as `hashText` gives for these bytes as Latin-1. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = mix(hash, bytes[at]!);
  return hash;
}

/** The same for the bytes up to the next NUL. */
export function hashToNul(bytes: Uint8Array, start: number): number {
  let hash = SEED;
  for (let at = start; bytes[at] !== 0; at++) hash = mix(hash, bytes[at]!);
  return hash;
}

function mix(hash: number, unit: number): number {
  const product = Math.imul(hash ^ unit, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/**
 * Finds numbers by the hash of a key that the caller holds. On 100,000 new strings, a `Map` takes three times as
 * long, as it leaves compiled code to hash each one, and visits them all again whenever it grows.
 */
export abstract class HashIndex {
  /** Pairs of a hash and its number plus one. */
  private slots: Int32Array;
  private count = 0;

  constructor(expectedCount: number = 0) {
    this.slots = new Int32Array(2 * Math.max(INITIAL_SLOTS, 2 ** Math.ceil(Math.log2(expectedCount * 1.5))));
  }

  protected abstract isKey(number: number, key: string): boolean;

  /** Gives -1 if the key is not there. */
  protected find(hash: number, key: string): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && this.isKey(slots[at + 1]! - 1, key)) return slots[at + 1]! - 1;
    }
    return NONE;
  }

  protected insert(hash: number, number: number): void {
    if (++this.count * 3 > this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(old.length * 2);
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.place(old[at]!, old[at + 1]!);
    }
    this.place(hash, number + 1);
  }

  private place(hash: number, stored: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = stored;
  }
}
