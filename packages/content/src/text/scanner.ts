import { LF } from '../table/dialect.js';
import { unitAt, unitBytes, type Encoding } from './encoding.js';
import { simdIfLoaded } from './simd.js';

/** Finds where records end. It may keep state, so it must see every byte once, in order. */
export interface Scanner {
  /** How many ends the last scan passed. */
  readonly found: number;
  /** The line on which a quote opened that is still open. */
  readonly openQuoteLine?: number | undefined;
  /**
   * Passes up to `limit` record ends and returns the offset after the last of them, or -1 for none.
   * If it finds fewer than `limit`, it has seen everything up to `to`.
   */
  scan(block: Buffer, from: number, to: number, limit: number): number;
}

const MAX_SIMD_LIMIT = 2 ** 30;

/** For lines that end in LF or CRLF. */
export function createLineScanner(encoding: Encoding): Scanner {
  return encoding === 'bytes' ? new SimdLineScanner() : new PlainLineScanner(encoding);
}

export class PlainLineScanner implements Scanner {
  found = 0;

  constructor(private readonly encoding: Encoding) {}

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const width = unitBytes(this.encoding);
    const bytes = to === block.length ? block : block.subarray(0, to);
    let end = -1;
    this.found = 0;
    for (let at = bytes.indexOf(LF, from); at !== -1; at = bytes.indexOf(LF, at + 1)) {
      const unit = at - (at % width);
      if (unit + width > to || unitAt(bytes, unit, this.encoding) !== LF) continue;
      end = unit + width;
      if (++this.found === limit) break;
    }
    return end;
  }
}

class SimdLineScanner extends PlainLineScanner {
  private readonly simd = simdIfLoaded();
  private readonly memory = this.simd?.memory.buffer;

  constructor() {
    super('bytes');
  }

  override scan(block: Buffer, from: number, to: number, limit: number): number {
    if (this.simd === undefined || block.buffer !== this.memory) return super.scan(block, from, to, limit);
    const base = block.byteOffset;
    const end = this.simd.scan(base + from, base + to, Math.min(limit, MAX_SIMD_LIMIT));
    this.found = this.simd.found();
    return end === -1 ? -1 : end - base;
  }
}
