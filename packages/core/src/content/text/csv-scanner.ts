import { CR, LF, QUOTE, SPACE, type Dialect } from './dialect.js';
import { unitBytes, type Encoding } from './encoding.js';
import type { Scanner } from './scanner.js';

/** A quoted field that may not be meant as one. */
export interface SuspectQuote {
  /** Where it opens. */
  readonly line: number;
  /** Whether text follows its closing quote. If not, it is suspect because it holds what look like whole rows. */
  readonly isMalformed: boolean;
  readonly spansLines: boolean;
}

const NO_UNIT = -1;

/** Finds where the records of a table end. With CR line ends, no block may end between a CR and its LF. */
export class CsvScanner implements Scanner {
  found = 0;
  /** The line of the next byte. */
  line = 1;
  private readonly width: 1 | 2;
  /** What turns a character into its unit in a view of the block on a little-endian machine. */
  private readonly shift: 0 | 8;
  private quoteLine = 0;
  private isQuoted = false;
  /** Whether a quote as the next unit would open a field. */
  private canOpen = true;
  private followsClose = false;
  private quotedTabs = 0;

  constructor(
    encoding: Encoding,
    private readonly dialect: Dialect,
    private readonly onSuspect?: (quote: SuspectQuote) => void,
  ) {
    this.width = unitBytes(encoding);
    this.shift = encoding === 'utf-16be' ? 8 : 0;
  }

  get openQuoteLine(): number | undefined {
    return this.isQuoted ? this.quoteLine : undefined;
  }

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { width, shift, dialect } = this;
    const newline = LF << shift;
    const highest = QUOTE << shift;
    const quote = dialect.quoting === 'none' ? NO_UNIT : highest;
    const cr = dialect.hasCrLineEnds ? CR << shift : NO_UNIT;
    const tab = dialect.quoting === 'strict' ? dialect.delimiter.charCodeAt(0) << shift : NO_UNIT;
    const units = width === 1 ? block : new Uint16Array(block.buffer, block.byteOffset, block.length >> 1);
    const first = from >> (width - 1);
    const stop = to >> (width - 1);
    let { isQuoted, line } = this;
    let closedAt = this.followsClose ? first - 1 : -2;
    if (this.followsClose && first < stop) this.checkClose(units[first]!, line);
    let end = -1;
    let found = 0;
    let at = first;
    for (; at < stop; at++) {
      const unit = units[at]!;
      if (unit > highest) continue;
      if (unit === newline || (unit === cr && units[at + 1] !== newline)) {
        line++;
        if (isQuoted) continue;
        end = at + 1;
        if (++found < limit) continue;
        at++;
        break;
      }
      if (unit !== quote) {
        if (isQuoted && unit === tab) this.quotedTabs++;
      } else if (isQuoted) {
        isQuoted = false;
        closedAt = at;
        if (at + 1 < stop) this.checkClose(units[at + 1]!, line);
      } else if (closedAt === at - 1) isQuoted = true;
      else if (this.startsField(units, first, at)) {
        isQuoted = true;
        this.quoteLine = line;
        this.quotedTabs = 0;
      }
    }
    this.canOpen = this.startsField(units, first, at);
    this.followsClose = closedAt === at - 1;
    this.isQuoted = isQuoted;
    this.line = line;
    this.found = found;
    return end === -1 ? -1 : end * width;
  }

  private startsField(units: Uint8Array | Uint16Array, first: number, at: number): boolean {
    const { shift, dialect } = this;
    let before = at - 1;
    while (dialect.opensAfterSpaces && before >= first && units[before] === SPACE << shift) before--;
    if (before < first) return this.canOpen;
    const unit = units[before]!;
    return (
      unit === dialect.delimiter.charCodeAt(0) << shift ||
      unit === LF << shift ||
      (dialect.hasCrLineEnds && unit === CR << shift)
    );
  }

  /** `next` is the unit after a quote that closes a field or is the first of a doubled pair. */
  private checkClose(next: number, line: number): void {
    const { shift, dialect, quoteLine } = this;
    if (next === QUOTE << shift) return;
    const endsField = next === dialect.delimiter.charCodeAt(0) << shift || next === LF << shift || next === CR << shift;
    const isMalformed = !endsField && !(dialect.opensAfterSpaces && next === SPACE << shift);
    const spansLines = line > quoteLine;
    if (isMalformed || (spansLines && this.quotedTabs >= line - quoteLine))
      this.onSuspect?.({ line: quoteLine, isMalformed, spansLines });
  }
}
