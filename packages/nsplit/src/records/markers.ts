import { isAscii } from 'node:buffer';
import { CR, LF, MAX_RECORD_BYTES, NO_BYTES, withoutLineEnd, type Records, type Text } from '@npaths/content';
import { pathError } from '@npaths/core/internal';
import type { Literal, Matcher } from './matcher.js';

/** A line that `--at` matches, with its line end. */
export interface Marker {
  readonly start: number;
  readonly end: number;
  readonly match: RegExpExecArray;
}

/** Bytes that are valid until the next read. A marker is never cut in two. */
export interface MarkedBlock {
  readonly bytes: Buffer;
  readonly markers: readonly Marker[];
}

/** From this many lines on, it is faster to decode many at once. */
const MANY_LINES = 64;
// V8 collects a string of this size cheaply, unlike one of a whole block.
const WINDOW_BYTES = 32 * 1024;

/** Finds the lines that match. With a `literal`, only the lines that hold it are decoded. */
export class MarkerReader {
  hasMatched = false;
  /** The lines of a block that may match. */
  private readonly candidates: Lines;
  private rest = NO_BYTES;
  /** The start of a line that goes on in the next block. */
  private held: Buffer[] = [];
  private heldLength = 0;
  /** Whether the line that is under way cannot match, and so can be of any length. */
  private isPassing = false;

  constructor(
    private readonly records: Records,
    private readonly matcher: Matcher,
    private readonly literal: Literal | undefined,
  ) {
    this.candidates = new Lines(records.text);
  }

  async next(): Promise<MarkedBlock | undefined> {
    for (;;) {
      const block = this.rest.length > 0 ? this.rest : await this.records.nextBlock();
      this.rest = NO_BYTES;
      if (block === undefined) return this.heldLength > 0 ? this.markHeld() : undefined;
      if (this.heldLength === 0 && !this.isPassing) return this.markWholeLines(block);
      const end = this.records.scanner.scan(block, 0, block.length, 1);
      const piece = end === -1 ? block : block.subarray(0, end);
      this.rest = block.subarray(piece.length);
      if (this.isPassing) {
        this.isPassing = end === -1;
        return { bytes: piece, markers: [] };
      }
      this.hold(piece);
      if (this.isHeldRuledOut()) {
        this.isPassing = end === -1;
        return { bytes: this.takeHeld(), markers: [] };
      }
      if (end !== -1) return this.markHeld();
    }
  }

  private markWholeLines(block: Buffer): Promise<MarkedBlock> {
    const { literal, candidates } = this;
    const { scanner } = this.records;
    candidates.reset(block);
    let start = 0;
    while (start < block.length) {
      const found = literal ? block.indexOf(literal.bytes, start) : start;
      const at = found === -1 ? block.length : found;
      if (at > start) start = Math.max(start, scanner.scan(block, start, at, Infinity));
      const end = found === -1 ? -1 : scanner.scan(block, at, block.length, 1);
      if (end === -1) break;
      if (at === start || !literal!.isAnchored) candidates.add(start, end);
      start = end;
    }
    if (start < block.length) this.hold(block.subarray(start));
    return this.mark(block.subarray(0, start));
  }

  private markHeld(): Promise<MarkedBlock> {
    const bytes = this.takeHeld();
    this.candidates.reset(bytes);
    this.candidates.add(0, bytes.length);
    return this.mark(bytes);
  }

  private async mark(bytes: Buffer): Promise<MarkedBlock> {
    const { candidates } = this;
    const matches = await this.matcher.match(candidates);
    this.hasMatched ||= matches.length > 0;
    return { bytes, markers: matches.map(([line, match]) => ({ ...candidates.boundsOf(line), match })) };
  }

  private isHeldRuledOut(): boolean {
    if (!this.literal?.isAnchored) return false;
    const { bytes } = this.literal;
    return this.heldLength >= bytes.length && !Buffer.concat(this.held, bytes.length).equals(bytes);
  }

  private hold(bytes: Buffer): void {
    this.held.push(Buffer.from(bytes));
    if ((this.heldLength += bytes.length) <= MAX_RECORD_BYTES) return;
    const { text, scanner } = this.records;
    const line = scanner.openQuoteLine;
    const hint = line === undefined ? '' : `; the quote that opens on line ${line} may never be closed`;
    throw pathError(text.path, `a line is too long for --at to match: the limit is 16 MiB${hint}`);
  }

  private takeHeld(): Buffer {
    const bytes = Buffer.concat(this.held);
    this.held = [];
    this.heldLength = 0;
    return bytes;
  }
}

/** Some lines of a block, decoded one by one as they are asked for. One object serves every block of a file. */
class Lines {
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
