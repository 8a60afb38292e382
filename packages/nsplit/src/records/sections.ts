import type { RecordStream, Scanner } from '@npaths/content';
import type { MarkedBlock, MarkerReader } from './markers.js';

/** `--at` with a count or a size: each section is one record. It ends where the first byte of the next one is. */
export class Sections implements RecordStream, Scanner {
  readonly scanner: Scanner = this;
  found = 0;
  /** The offsets in the block at which sections end. */
  private ends: number[] = [];
  private passedCount = 0;
  private hasBytes = false;
  private isAtMarker = false;

  constructor(
    private readonly reader: MarkerReader,
    private readonly dropsMatch: boolean,
  ) {}

  async nextBlock(): Promise<Buffer | undefined> {
    for (let marked = await this.reader.next(); marked; marked = await this.reader.next()) {
      const block = this.findEnds(marked);
      if (block.length > 0) return block;
    }
    return undefined;
  }

  scan(_block: Buffer, _from: number, to: number, limit: number): number {
    const { ends, passedCount } = this;
    let next = passedCount;
    while (next - passedCount < limit && next < ends.length && ends[next]! <= to) next++;
    this.found = next - passedCount;
    this.passedCount = next;
    return next === passedCount ? -1 : ends[next - 1]!;
  }

  private findEnds({ bytes, markers }: MarkedBlock): Buffer {
    const pieces: Buffer[] = [];
    let length = 0;
    const keep = (start: number, end: number): void => {
      if (start === end) return;
      if (this.isAtMarker && this.hasBytes) this.ends.push(length);
      this.isAtMarker = false;
      this.hasBytes = true;
      length += end - start;
      if (this.dropsMatch) pieces.push(bytes.subarray(start, end));
    };
    this.ends = [];
    this.passedCount = 0;
    let at = 0;
    for (const { start, end } of markers) {
      keep(at, start);
      this.isAtMarker = true;
      at = this.dropsMatch ? end : start;
    }
    keep(at, bytes.length);
    return this.dropsMatch ? Buffer.concat(pieces) : bytes;
  }
}
