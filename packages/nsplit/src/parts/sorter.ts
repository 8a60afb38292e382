import { BLOCK_BYTES, copyBytes } from '@npaths/content';

const CAPACITY = 48 * BLOCK_BYTES;
const MAX_PAGES = BLOCK_BYTES;
const MAX_PAGE_BYTES = BLOCK_BYTES / 4;
const NONE = -1;

type Drain = (part: number, bytes: Buffer, start: number, end: number) => void;

/**
 * Gathers records for any number of parts in a fixed amount of memory, and then writes them part by part. Each part
 * has a chain of pages that double in size, so a record is copied once and a part with one record wastes nothing.
 */
export class Sorter {
  private readonly bytes = Buffer.allocUnsafeSlow(CAPACITY);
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
    this.ends[page] = copyBytes(bytes, start, end, this.bytes, this.ends[page]!);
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
}
