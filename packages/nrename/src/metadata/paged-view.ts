import { fstatSync } from 'node:fs';
import { readFully } from '@npaths/core/internal/system';

const PAGE_BYTES = 16 * 1024;
const MAGIC_BYTES = 16;
const MAX_BYTES = 2 ** 32 - 1;
const GETTERS = [
  'getInt8',
  'getUint8',
  'getInt16',
  'getUint16',
  'getInt32',
  'getUint32',
  'getFloat32',
  'getFloat64',
] as const;
const WIDEST_VALUE = 8;

export function startsWith(fd: number, magic: RegExp): boolean {
  const start = Buffer.alloc(MAGIC_BYTES);
  return magic.test(start.toString('latin1', 0, readFully(fd, start, 0)));
}

/**
 * A whole file as a `DataView`, of which only the pages that are looked at get read. The tags of a raw photo can be
 * anywhere in its 50 MB. Untouched pages of the buffer take no memory.
 */
export class PagedView extends DataView<ArrayBuffer> {
  private readonly loadedPages = new Set<number>();

  private constructor(private readonly fd: number) {
    super(new ArrayBuffer(Math.min(fstatSync(fd).size, MAX_BYTES)));
    for (const getter of GETTERS) {
      const get = DataView.prototype[getter].bind(this);
      this[getter] = (offset: number, isLittleEndian?: boolean) => {
        this.load(offset);
        this.load(offset + WIDEST_VALUE - 1);
        return get(offset, isLittleEndian);
      };
    }
  }

  /** Gives nothing unless the file starts as `magic` says. */
  static open(fd: number, magic: RegExp): PagedView | undefined {
    return startsWith(fd, magic) ? new PagedView(fd) : undefined;
  }

  private load(offset: number): void {
    const start = offset - (offset % PAGE_BYTES);
    if (offset < 0 || start >= this.byteLength || this.loadedPages.has(start)) return;
    this.loadedPages.add(start);
    readFully(this.fd, new Uint8Array(this.buffer, start, Math.min(PAGE_BYTES, this.byteLength - start)), start);
  }
}
