import { CR, LF, SPACE, Spool, TAB, unitAt, unitBytes, type Encoding } from '@npaths/content';
import type { Part, Parts } from '../parts/parts.js';

const MAX_HELD_BYTES = 64 * 1024;

/** Writes parts one after another. A part is made by its first byte, so none is empty. */
export class Cutter {
  protected part: Part | undefined;
  /** Gives the next part. */
  open: () => Part = () => this.parts.add();

  constructor(protected readonly parts: Parts) {}

  write(bytes: Buffer, start?: number, end?: number): void {
    this.parts.write((this.part ??= this.open()), bytes, start, end);
  }

  cut(): void {
    this.part = undefined;
  }

  /** Called at the end of the source. */
  finish(): void {
    this.cut();
  }
}

/** `--trim`: holds blank lines back until it is known that more follows them in the same part. */
export class TrimmingCutter extends Cutter {
  private readonly held = new Spool(() => this.parts.scratchFolder());
  /** Where the last line with text stands. After a CR that ends it, an LF still belongs to it. */
  private lastLine: 'open' | 'after CR' | 'ended' = 'ended';

  constructor(
    parts: Parts,
    private readonly encoding: Encoding,
    private readonly hasCrLineEnds: boolean,
  ) {
    super(parts);
  }

  override write(bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    let kept = endOfText(bytes, start, end, this.encoding);
    if (kept > start) {
      this.held.drain((blanks) => super.write(blanks));
      this.lastLine = 'open';
    }
    while (this.lastLine !== 'ended' && kept < end) {
      const unit = unitAt(bytes, kept, this.encoding);
      if (this.lastLine === 'open' || unit === LF) kept += unitBytes(this.encoding);
      if (unit === LF || this.lastLine === 'after CR') this.lastLine = 'ended';
      else if (unit === CR && this.hasCrLineEnds) this.lastLine = 'after CR';
    }
    if (kept > start) super.write(bytes, start, kept);
    if (kept < end) this.held.write(bytes.subarray(kept, end));
  }

  override cut(): void {
    this.held.clear();
    this.lastLine = 'ended';
    super.cut();
  }
}

/** Blank lines at the end of a table make no part of their own: they go into the last part, if that has room. */
export class TableCutter extends Cutter {
  /** The bytes of parts that are blank so far, and the cuts between them. */
  private held: (Buffer | 'cut')[] = [];
  private heldLength = 0;
  private last: Part | undefined;
  private lastLength = 0;

  constructor(
    parts: Parts,
    private readonly encoding: Encoding,
    private readonly maxBytes: number,
  ) {
    super(parts);
  }

  override write(bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    const mayHold = this.part === undefined && this.heldLength + end - start <= MAX_HELD_BYTES;
    if (mayHold && endOfText(bytes, start, end, this.encoding) === start) {
      this.held.push(Buffer.from(bytes.subarray(start, end)));
      this.heldLength += end - start;
      return;
    }
    if (this.held.length > 0) this.release();
    this.writeNow(bytes, start, end);
  }

  override cut(): void {
    if (this.held.length > 0) this.held.push('cut');
    else super.cut();
  }

  override finish(): void {
    const { last, held, heldLength } = this;
    if (last === undefined || heldLength === 0) return;
    if (this.lastLength + heldLength <= this.maxBytes) {
      for (const bytes of held) if (bytes !== 'cut') this.parts.write(last, bytes);
      // Parts with no header must join to the same bytes. A header above blank lines would be an empty table.
    } else if (this.parts.preface.length === 0) this.release();
  }

  private release(): void {
    for (const bytes of this.held) {
      if (bytes === 'cut') super.cut();
      else this.writeNow(bytes, 0, bytes.length);
    }
    this.held = [];
    this.heldLength = 0;
  }

  private writeNow(bytes: Buffer, start: number, end: number): void {
    super.write(bytes, start, end);
    if (this.part !== this.last) this.lastLength = this.parts.prefaceOf(this.part!).length;
    this.last = this.part;
    this.lastLength += end - start;
  }
}

/** The offset after the last character that is not white space, or `start` if there is none. */
function endOfText(bytes: Buffer, start: number, end: number, encoding: Encoding): number {
  const width = unitBytes(encoding);
  if ((end - start) % width !== 0) return end;
  for (let at = end; at > start; at -= width) {
    const unit = unitAt(bytes, at - width, encoding);
    if (unit !== LF && unit !== CR && unit !== SPACE && unit !== TAB) return at;
  }
  return start;
}
