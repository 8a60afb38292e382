import { toBytes } from '@npaths/core/internal';
import { NO_BYTES } from '../read/blocks.js';
import { ByteBuffer } from '../text/byte-buffer.js';
import { QUOTE, SPACE } from '../text/encoding.js';
import type { Row } from './row.js';

/** In UTF-8, the accents that combine with a letter start with this byte. Text below it has only one form. */
const FIRST_COMBINING_BYTE = 0xcc;
const LENGTH_BITS = 7;
const HAS_MORE = 1 << LENGTH_BITS;

/** A field as a key: without its quotes or, if it has none, without the spaces round it. */
export function keyText(row: Row, column: number): string {
  if (column < 0 || column >= row.count) return '';
  return row.isQuoted(column) ? row.text(column) : row.raw(column).replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
}

/** The values in some columns of a row, as bytes that are equal if the values are. */
export class RowKey {
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  private readonly scratch = new ByteBuffer();

  /** With `normalizes`, the row must be UTF-8, and keys are equal if their `keyText` is, in either Unicode form. */
  constructor(
    readonly columns: readonly number[],
    private readonly normalizes: boolean,
  ) {}

  /** The key is valid for as long as the row is. */
  read(row: Row): void {
    const { scratch, columns } = this;
    if (columns.length === 1) return this.readValue(row, columns[0]!);
    scratch.length = 0;
    for (const column of columns) {
      this.readValue(row, column);
      // Each value has its length before it, so that 1,12 and 11,2 differ.
      let length = this.end - this.start;
      for (; length >= HAS_MORE; length >>= LENGTH_BITS) scratch.push(length | HAS_MORE);
      scratch.push(length);
      scratch.append(this.bytes, this.start, this.end);
    }
    this.point(scratch.bytes, 0, scratch.length);
  }

  isEmpty(): boolean {
    return this.end - this.start === (this.columns.length > 1 ? this.columns.length : 0);
  }

  private readValue(row: Row, column: number): void {
    if (column < 0 || column >= row.count) return this.point(NO_BYTES, 0, 0);
    const { bytes } = row;
    this.point(bytes, row.starts[column]!, row.ends[column]!);
    if (!this.normalizes) return;
    const isQuoted = row.isQuoted(column);
    if (isQuoted && bytes[this.start] === QUOTE && bytes[this.end - 1] === QUOTE)
      this.point(bytes, this.start + 1, this.end - 1);
    if (this.isPlain()) return;
    const value = toBytes(keyText(row, column).normalize());
    this.point(value, 0, value.length);
  }

  /** Whether the bytes need no unquoting, trimming or normalizing. */
  private isPlain(): boolean {
    const { bytes, start, end } = this;
    for (let at = start; at < end; at++) if (bytes[at]! >= FIRST_COMBINING_BYTE || bytes[at] === QUOTE) return false;
    return start === end || (bytes[start]! > SPACE && bytes[end - 1]! > SPACE);
  }

  private point(bytes: Buffer, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }
}
