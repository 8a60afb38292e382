import { BLOCK_BYTES } from '@npaths/content';

const CAPACITY = 48 * BLOCK_BYTES;
const MAX_PAGES = BLOCK_BYTES;
const MAX_PAGE_BYTES = BLOCK_BYTES / 4;
/** Below this, a loop is faster than a call of `Buffer.copy`. */
const SHORT_BYTES = 256;
const NONE = -1;

type Drain = (part: number, bytes: Buffer, start: number, end: number) => void;

/**
 * Gathers records for any number of parts in a fixed amount of memory, and then writes them part by part. Each part
 * has a chain of pages that double in size, so a record is copied once and a part with one record wastes nothing.
 */
export class Sorter {
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY);
  private readonly view = viewOf(this.bytes);
  private source = this.bytes as Buffer;
  private sourceView = this.view;
  private pageCount = 0;
  // By page. A page reaches to the start of the one that was made after it.
  private readonly starts = new Int32Array(MAX_PAGES + 1);
  private readonly ends = new Int32Array(MAX_PAGES);
  private readonly nextOfPart = new Int32Array(MAX_PAGES);
  // By part.
  private readonly firstPages: number[] = [];
  private readonly lastPages: number[] = [];

  constructor(private readonly drain: Drain) {}

  add(part: number, bytes: Buffer, start: number, end: number): void {
    const length = end - start;
    let page = part < this.lastPages.length ? this.lastPages[part]! : NONE;
    if (page === NONE || this.ends[page]! + length > this.starts[page + 1]!) {
      if (length > CAPACITY) {
        this.flush();
        return this.drain(part, bytes, start, end);
      }
      page = this.addPage(part, length);
    }
    this.copy(bytes, start, end, this.ends[page]!);
    this.ends[page]! += length;
  }

  flush(): void {
    for (const [part, first] of this.firstPages.entries()) {
      for (let page = first; page !== NONE; page = this.nextOfPart[page]!)
        this.drain(part, this.bytes, this.starts[page]!, this.ends[page]!);
    }
    this.firstPages.fill(NONE);
    this.lastPages.fill(NONE);
    this.pageCount = 0;
  }

  private addPage(part: number, length: number): number {
    const { starts, firstPages, lastPages } = this;
    while (lastPages.length <= part) firstPages[lastPages.push(NONE) - 1] = NONE;
    if (this.pageCount === MAX_PAGES || starts[this.pageCount]! + length > CAPACITY) this.flush();
    const page = this.pageCount++;
    const last = lastPages[part]!;
    const doubled = last === NONE ? 0 : Math.min(MAX_PAGE_BYTES, 2 * (starts[last + 1]! - starts[last]!));
    starts[page + 1] = Math.min(CAPACITY, starts[page]! + Math.max(length, doubled));
    this.ends[page] = starts[page]!;
    this.nextOfPart[page] = NONE;
    if (last === NONE) firstPages[part] = page;
    else this.nextOfPart[last] = page;
    return (lastPages[part] = page);
  }

  private copy(bytes: Buffer, start: number, end: number, to: number): void {
    if (end - start < 4 || end - start > SHORT_BYTES) return void bytes.copy(this.bytes, to, start, end);
    if (bytes !== this.source) this.sourceView = viewOf((this.source = bytes));
    const { view, sourceView } = this;
    const shift = to - start;
    const lastWord = end - 4;
    for (let at = start; at < lastWord; at += 4) view.setInt32(at + shift, sourceView.getInt32(at, true), true);
    // The last word may overlap the one before it.
    view.setInt32(lastWord + shift, sourceView.getInt32(lastWord, true), true);
  }
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
