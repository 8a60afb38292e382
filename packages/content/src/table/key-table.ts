import { once, pathError, type Path } from '@npaths/core/internal';
import { ByteBuffer } from '../text/byte-buffer.js';

export const NO_ENTRY = 0;

const FIRST_SLOT_COUNT = 64;
const MAX_BYTES = 2 ** 30;
/** A table is not on the heap, but Node sizes its heap by the memory that the machine or the container has. */
const HEAP_SHARE = 0.4;

const limitBytes = once(() =>
  Math.min(MAX_BYTES, process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit * HEAP_SHARE),
);

/**
 * A hash table whose keys are bytes. An entry is an index into `store.words`, where the caller has `valueWords` words
 * of its own, which start as 0. The key's length stands before them and its bytes after them. The caller may append
 * other data to `store`, which then lies beside its key in memory.
 */
export class KeyTable {
  size = 0;
  readonly store = new ByteBuffer();
  /** Pairs of a hash and an entry. */
  private slots = new Int32Array(2 * FIRST_SLOT_COUNT);
  // Random, so that no file can be made to collide. It has no effect on any result.
  private readonly seed = (Math.random() * 2 ** 32) | 0;

  constructor(private readonly valueWords: number) {}

  get byteLength(): number {
    return this.store.length + this.slots.byteLength;
  }

  /** Runs `fill`, which must call `check` often. Past the limit of memory, it refuses `path` in the words of `explain`. */
  async withinLimit(
    path: Path,
    explain: (limit: string) => string,
    fill: (check: () => void) => Promise<void>,
  ): Promise<void> {
    const check = (): void => {
      if (this.byteLength > limitBytes())
        throw pathError(path, explain(`its limit of ${Math.round(limitBytes() / 2 ** 20)} MiB`));
    };
    await fill(check).catch((error: unknown) => {
      const isOutOfMemory = error instanceof RangeError && /allocation failed/i.test(error.message);
      throw isOutOfMemory ? pathError(path, explain('the memory that this process may have')) : error;
    });
  }

  find(bytes: Buffer, start: number, end: number): number {
    return this.slots[this.slotOf(bytes, start, end, this.hash(bytes, start, end)) + 1]!;
  }

  findOrAdd(bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    const hash = this.hash(bytes, start, end);
    const slot = this.slotOf(bytes, start, end, hash);
    if (slots[slot + 1] !== NO_ENTRY) return slots[slot + 1]!;
    const entry = this.addUnlisted(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = entry;
    if (++this.size * 3 > slots.length) this.resize(2 * slots.length);
    return entry;
  }

  /** An entry that `find` never returns. */
  addUnlisted(bytes: Buffer, start: number, end: number): number {
    const { store, valueWords } = this;
    const entry = store.addWords(1 + valueWords) + 1;
    store.words[entry - 1] = end - start;
    for (let index = 0; index < valueWords; index++) store.words[entry + index] = 0;
    store.append(bytes, start, end);
    return entry;
  }

  /** FNV-1a, and then a mix so that the low bits depend on all the others. */
  private hash(bytes: Buffer, start: number, end: number): number {
    let hash = this.seed;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    return hash ^ (hash >>> 15);
  }

  /** The key's slot, or the free one that it would take. */
  private slotOf(bytes: Buffer, start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    for (let slot = hash & mask; ; slot = (slot + 2) & mask) {
      const entry = slots[slot + 1]!;
      if (entry === NO_ENTRY || (slots[slot] === hash && this.holds(entry, bytes, start, end))) return slot;
    }
  }

  private holds(entry: number, bytes: Buffer, start: number, end: number): boolean {
    const { words, bytes: held } = this.store;
    if (words[entry - 1] !== end - start) return false;
    const offset = 4 * (entry + this.valueWords) - start;
    for (let at = start; at < end; at++) if (held[offset + at] !== bytes[at]) return false;
    return true;
  }

  private resize(length: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === NO_ENTRY) continue;
      let slot = old[from]! & mask;
      while (slots[slot + 1] !== NO_ENTRY) slot = (slot + 2) & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
