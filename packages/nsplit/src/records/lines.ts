import { isAscii } from 'node:buffer';
import { CR, LF, withoutLineEnd, type Text } from '@npaths/content';

/** From this many lines on, it is faster to decode many at once. */
const MANY_LINES = 64;
// V8 collects a string of this size cheaply, unlike one of a whole block.
const WINDOW_BYTES = 32 * 1024;

/** Some lines of a block, decoded one by one as they are asked for. One object serves every block of a file. */
export class Lines {
  length = 0;
  private bytes: Buffer = Buffer.alloc(0);
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private windowStart = 0;
  private windowEnd = 0;
  /** The window's text, if it is all ASCII. */
  private window: string | undefined;

  constructor(private readonly text: Text) {}

  reset(bytes: Buffer): void {
    this.bytes = bytes;
    this.length = this.windowStart = this.windowEnd = 0;
  }

  add(start: number, end: number): void {
    this.starts[this.length] = start;
    this.ends[this.length++] = end;
  }

  boundsOf(index: number): { start: number; end: number } {
    return { start: this.starts[index]!, end: this.ends[index]! };
  }

  /** Without its line end. */
  at(index: number): string {
    const { bytes, text } = this;
    const start = this.starts[index]!;
    let end = this.ends[index]!;
    if (start < this.windowStart || end > this.windowEnd) this.moveWindow(start, end);
    if (this.window === undefined) return withoutLineEnd(text.decode(bytes, start, end));
    if (bytes[end - 1] === LF) end--;
    if (end > start && bytes[end - 1] === CR) end--;
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }

  private moveWindow(start: number, end: number): void {
    const bytes = this.bytes.subarray(start, Math.max(end, start + WINDOW_BYTES));
    const isWorthIt = this.length >= MANY_LINES && this.text.encoding === 'bytes';
    this.window = isWorthIt && isAscii(bytes) ? bytes.toString('latin1') : undefined;
    this.windowStart = start;
    this.windowEnd = start + bytes.length;
  }
}
