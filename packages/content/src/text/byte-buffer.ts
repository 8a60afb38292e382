import { NO_BYTES } from '../read/blocks.js';

const NO_WORDS = new Int32Array(0);
const FIRST_CAPACITY = 1024;
/** Below this, a loop is faster than a call of `Buffer.copy`. */
const SHORT_BYTES = 96;
const GATHERED_BYTES = 256 * 1024;
const LARGE_BYTES = 32 * 1024;

/** A buffer that grows as it is filled. Growing replaces `bytes` and `words`. */
export class ByteBuffer {
  bytes = NO_BYTES;
  /** The same memory as 32-bit numbers. */
  words: Int32Array = NO_WORDS;
  length = 0;

  append(from: Buffer, start: number = 0, end: number = from.length): void {
    this.reserve(end - start);
    this.length = copyBytes(from, start, end, this.bytes, this.length);
  }

  push(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** Adds `count` words, which are not yet set, and returns the index of the first. */
  addWords(count: number): number {
    this.reserve(4 * count + 3);
    const index = (this.length + 3) >> 2;
    this.length = 4 * (index + count);
    return index;
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length)
      this.grow(Math.max(this.length + count, 2 * this.bytes.length, FIRST_CAPACITY));
  }

  private grow(capacity: number): void {
    const bytes = Buffer.allocUnsafeSlow(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.words = new Int32Array(bytes.buffer, 0, Math.floor(capacity / 4));
  }
}

/** Gathers small writes. Large ones go straight through, without being copied. */
export class WriteBuffer {
  private readonly bytes = Buffer.allocUnsafeSlow(GATHERED_BYTES);
  private length = 0;

  constructor(private readonly drain: (bytes: Buffer) => void) {}

  write(bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    const isLarge = end - start >= LARGE_BYTES;
    if (isLarge || this.length + end - start > GATHERED_BYTES) this.flush();
    if (isLarge) this.drain(bytes.subarray(start, end));
    else this.length += bytes.copy(this.bytes, this.length, start, end);
  }

  clear(): void {
    this.length = 0;
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length > 0) this.drain(this.bytes.subarray(0, length));
  }
}

/** Returns the offset in `to` after the copy. */
export function copyBytes(from: Buffer, start: number, end: number, to: Buffer, at: number): number {
  if (end - start > SHORT_BYTES) return at + from.copy(to, at, start, end);
  for (let index = start; index < end; index++) to[at++] = from[index]!;
  return at;
}
