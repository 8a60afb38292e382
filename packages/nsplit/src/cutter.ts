import { Spool, unitAt, unitBytes, type Encoding } from '@npaths/core/internal/content';
import type { Part, Parts } from './parts.js';

const LF = 0x0a;
const BLANKS = new Set([0x20, 0x09, 0x0d, LF]);

/** Writes parts one after another. A part is made by its first byte, so none is empty by accident. */
export class Cutter {
  protected part: Part | undefined;
  /** Makes the next part. */
  open: () => Part = () => this.parts.add();

  constructor(protected readonly parts: Parts) {}

  write(bytes: Buffer, start?: number, end?: number): void {
    this.parts.write((this.part ??= this.open()), bytes, start, end);
  }

  /** Ends the part. With `next`, the following one exists even if it stays empty. */
  cut(next?: Part): void {
    this.part = next;
  }
}

/** `--trim`: holds blank lines back until it is known that more follows them in the same part. */
export class TrimmingCutter extends Cutter {
  private readonly held = new Spool(() => this.parts.scratchFolder());
  private isInFilledLine = false;

  constructor(
    parts: Parts,
    private readonly encoding: Encoding,
  ) {
    super(parts);
  }

  override write(bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    const width = unitBytes(this.encoding);
    let kept = end;
    while (kept - width >= start && BLANKS.has(unitAt(bytes, kept - width, this.encoding))) kept -= width;
    if (kept > start) {
      this.held.drain((blanks) => super.write(blanks));
      this.isInFilledLine = true;
    }
    for (; this.isInFilledLine && kept < end; kept += width)
      this.isInFilledLine = unitAt(bytes, kept, this.encoding) !== LF;
    if (kept > start) super.write(bytes, start, kept);
    if (kept < end) this.held.write(bytes.subarray(kept, end));
  }

  override cut(next?: Part): void {
    this.held.clear();
    this.isInFilledLine = false;
    super.cut(next);
  }
}
