import { tryTo } from './io.js';
import { once } from './lazy.js';
import { libcFunction } from './libc.js';

const HUGE_PAGE_BYTES = 2 ** 21;
// Less would not pay for loading koffi.
const MIN_BYTES = 4 * HUGE_PAGE_BYTES;
const MADV_HUGEPAGE = 14;

const calls = once(() => ({
  // It returns its first argument, which is the only way to learn a buffer's address.
  memmove: libcFunction('long memmove(void *, void *, size_t)'),
  madvise: libcFunction('int madvise(long, size_t, int)'),
}));

/** Asks Linux to back a large, still untouched table with huge pages, which makes random look-ups in it cheaper. */
export function withHugePages<T extends Uint8Array | Int32Array>(table: T): T {
  if (table.byteLength < MIN_BYTES || process.platform !== 'linux') return table;
  const { memmove, madvise } = calls();
  tryTo(() => {
    const start = memmove?.(table, table, 0) ?? 0;
    const skipped = (HUGE_PAGE_BYTES - (start % HUGE_PAGE_BYTES)) % HUGE_PAGE_BYTES;
    madvise?.(start + skipped, table.byteLength - skipped, MADV_HUGEPAGE);
  });
  return table;
}
