import { unitAt, unitBytes, type Encoding } from './encoding.js';
import { loadSimd } from './simd.js';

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

const LF = 0x0a;
const QUOTE = 0x22;
const MAX_SIMD_LIMIT = 2 ** 30;

/** Lines or, given a delimiter, CSV records. */
export function createScanner(encoding: Encoding, delimiter?: string): Scanner {
  if (delimiter !== undefined) return new CsvScanner(encoding, delimiter);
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
  private readonly simd = loadSimd();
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

class CsvScanner implements Scanner {
  found = 0;
  private readonly width: 1 | 2;
  // As they appear in a view of the block on a little-endian machine.
  private readonly newline: number;
  private readonly quote: number;
  private readonly delimiter: number;
  private line = 1;
  private quoteLine = 0;
  private isQuoted = false;
  /** Whether the next unit starts a field or follows a closing quote, so that a quote there opens. */
  private canOpen = true;
  private followsClose = false;

  constructor(encoding: Encoding, delimiter: string) {
    const shift = encoding === 'utf-16be' ? 8 : 0;
    this.width = unitBytes(encoding);
    this.newline = LF << shift;
    this.quote = QUOTE << shift;
    this.delimiter = delimiter.charCodeAt(0) << shift;
  }

  get openQuoteLine(): number | undefined {
    return this.isQuoted ? this.quoteLine : undefined;
  }

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { width, newline, quote, delimiter } = this;
    const units = width === 1 ? block : new Uint16Array(block.buffer, block.byteOffset, block.length >> 1);
    const first = from >> (width - 1);
    const stop = to >> (width - 1);
    let { isQuoted, line } = this;
    let closedAt = this.followsClose ? first - 1 : -2;
    let end = -1;
    let found = 0;
    let at = first;
    for (; at < stop; at++) {
      const unit = units[at]!;
      if (unit > quote) continue;
      if (unit === newline) {
        line++;
        if (isQuoted) continue;
        end = at + 1;
        if (++found < limit) continue;
        at++;
        break;
      }
      if (unit !== quote) continue;
      if (isQuoted) {
        isQuoted = false;
        closedAt = at;
      } else if (closedAt === at - 1) isQuoted = true;
      else if (at === first ? this.canOpen : units[at - 1] === delimiter || units[at - 1] === newline) {
        isQuoted = true;
        this.quoteLine = line;
      }
    }
    if (at > first) this.canOpen = units[at - 1] === delimiter || units[at - 1] === newline;
    this.followsClose = closedAt === at - 1;
    this.isQuoted = isQuoted;
    this.line = line;
    this.found = found;
    return end === -1 ? -1 : end * width;
  }
}
