import { readFully } from '@npaths/core/internal';
import type { MediaFile } from './media-file.js';

const PAGE_BYTES = 16 * 1024;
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

/**
 * A file, or a part of it, as a `DataView` of which only the pages that are looked at get read. The tags of a raw photo
 * can be anywhere in its 50 MB. Untouched pages of the buffer take no memory.
 */
export class PagedView extends DataView<ArrayBuffer> {
  private readonly loadedPages = new Set<number>();

  constructor(
    private readonly file: MediaFile,
    private readonly start: number = 0,
    length: number = MAX_BYTES,
  ) {
    super(new ArrayBuffer(Math.max(0, Math.min(length, file.size - start))));
  }

  static {
    for (const getter of GETTERS) {
      const get: (offset: number, isLittleEndian?: boolean) => number = Reflect.get(DataView.prototype, getter);
      this.prototype[getter] = function (this: PagedView, offset: number, isLittleEndian?: boolean): number {
        this.load(offset, offset + WIDEST_VALUE);
        return get.call(this, offset, isLittleEndian);
      };
    }
  }

  /** Must be called for a range that will be read from `buffer`, and not through a getter. */
  load(from: number, to: number): void {
    const end = Math.min(to, this.byteLength);
    for (let page = Math.max(0, from - (from % PAGE_BYTES)); page < end; page += PAGE_BYTES) {
      if (!this.loadedPages.has(page)) this.loadPage(page);
    }
  }

  private loadPage(page: number): void {
    const { file } = this;
    const bytes = new Uint8Array(this.buffer, page, Math.min(PAGE_BYTES, this.byteLength - page));
    const position = this.start + page;
    this.loadedPages.add(page);
    try {
      if (position + bytes.length <= file.head.length) file.head.copy(bytes, 0, position);
      else readFully(file.fd, bytes, position);
    } catch (error) {
      throw (file.readError = error as Error);
    }
  }
}
