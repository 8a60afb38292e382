import { BLOCK_BYTES } from '@npaths/core/internal/content';
import type { Part, Parts } from '../parts.js';

const CAPACITY = 48 * BLOCK_BYTES;
const MAX_RECORDS = BLOCK_BYTES;
const NONE = -1;

/** Gathers records for any number of parts in a fixed amount of memory, and then writes them part by part. */
export class Sorter {
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY);
  private readonly starts = new Int32Array(MAX_RECORDS + 1);
  /** For each record, the next one of the same part. */
  private readonly next = new Int32Array(MAX_RECORDS);
  private count = 0;
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];

  constructor(private readonly parts: Parts) {}

  add(part: Part, bytes: Buffer, start: number, end: number): void {
    if (this.count === MAX_RECORDS || this.starts[this.count]! + end - start > CAPACITY) this.flush();
    if (end - start > CAPACITY) return this.parts.write(part, bytes, start, end);
    const record = this.count++;
    this.starts[this.count] = this.starts[record]! + bytes.copy(this.bytes, this.starts[record], start, end);
    this.next[record] = NONE;
    const last = this.lasts[part.index] ?? NONE;
    if (last === NONE) this.firsts[part.index] = record;
    else this.next[last] = record;
    this.lasts[part.index] = record;
  }

  flush(): void {
    for (const part of this.parts.list) {
      for (let record = this.firsts[part.index] ?? NONE; record !== NONE; record = this.next[record]!) {
        this.parts.write(part, this.bytes, this.starts[record], this.starts[record + 1]);
      }
    }
    this.firsts.fill(NONE);
    this.lasts.fill(NONE);
    this.count = 0;
  }
}
