import { CR, LF, QUOTE, SPACE, unitBytes, type Encoding } from '../text/encoding.js';
import { createLineScanner, type Scanner } from '../text/scanner.js';
import type { Dialect } from './dialect.js';

/** A quoted field that may not be meant as one. */
export interface SuspectQuote {
  /** Where it opens. */
  readonly line: number;
  /** Whether text follows its closing quote. If not, it is suspect because it holds what look like whole rows. */
  readonly isMalformed: boolean;
  readonly spansLines: boolean;
}

const NO_UNIT = -1;
const MANY_RECORDS = 8;

/** Finds where the records of a table end. With CR line ends, no block may end between a CR and its LF. */
export class CsvScanner implements Scanner {
  found = 0;
  /** The line of the next byte. */
  line = 1;
  private readonly width: 1 | 2;
  /** What turns a character into its unit in a view of the block on a little-endian machine. */
  private readonly shift: 0 | 8;
  private readonly delimiter: number;
  private quoteLine = 0;
  private isQuoted = false;
  /** Whether a quote as the next unit would open a field. */
  private canOpen = true;
  private followsClose = false;
  private quotedTabs = 0;
  // In units, within the current scan.
  private closedAt = -2;
  private lastEnd = -1;
  private lines: Scanner | undefined;

  constructor(
    encoding: Encoding,
    private readonly dialect: Dialect,
    private readonly onSuspect?: (quote: SuspectQuote) => void,
  ) {
    this.width = unitBytes(encoding);
    this.shift = encoding === 'utf-16be' ? 8 : 0;
    this.delimiter = dialect.delimiter.charCodeAt(0) << this.shift;
  }

  get openQuoteLine(): number | undefined {
    return this.isQuoted ? this.quoteLine : undefined;
  }

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { width } = this;
    const units = width === 1 ? block : new Uint16Array(block.buffer, block.byteOffset, block.length >> 1);
    const first = from >> (width - 1);
    const stop = to >> (width - 1);
    if (this.followsClose && first < stop) this.checkClose(units[first]!);
    this.closedAt = this.followsClose ? first - 1 : -2;
    this.found = 0;
    this.lastEnd = -1;
    if (limit < MANY_RECORDS || !this.scanUnquotedLines(block, from, to, limit))
      this.scanUnits(units, first, stop, limit);
    const at = this.found === limit ? this.lastEnd : stop;
    this.canOpen = this.startsField(units, first, at);
    this.followsClose = this.closedAt === at - 1;
    return this.lastEnd === -1 ? -1 : this.lastEnd * width;
  }

  /** Where there is no quote, records are lines, which are found much faster. Returns false if there is one. */
  private scanUnquotedLines(block: Buffer, from: number, to: number, limit: number): boolean {
    if (this.isQuoted || this.width === 2 || this.dialect.hasCrLineEnds) return false;
    const lines = (this.lines ??= createLineScanner('bytes'));
    const end = lines.scan(block, from, to, limit);
    const scanned = block.subarray(from, lines.found === limit ? end : to);
    if (this.dialect.quoting !== 'none' && scanned.includes(QUOTE)) return false;
    this.line += lines.found;
    this.found = lines.found;
    this.lastEnd = end;
    return true;
  }

  /** Nothing may follow the loop: V8 compiles it while it first runs, and would then bail out there on every call. */
  private scanUnits(units: Uint8Array | Uint16Array, first: number, stop: number, limit: number): void {
    const { shift, dialect, delimiter } = this;
    const { commentLines = 0 } = dialect;
    const newline = LF << shift;
    const highest = QUOTE << shift;
    const quote = dialect.quoting === 'none' ? NO_UNIT : highest;
    const cr = dialect.hasCrLineEnds ? CR << shift : NO_UNIT;
    const tab = dialect.quoting === 'strict' ? delimiter : NO_UNIT;
    for (let at = first; at < stop; at++) {
      const unit = units[at]!;
      if (unit > highest) continue;
      if (unit === newline || (unit === cr && units[at + 1] !== newline)) {
        this.line++;
        if (this.isQuoted) continue;
        this.lastEnd = at + 1;
        if (++this.found === limit) return;
      } else if (unit !== quote) {
        if (unit === tab && this.isQuoted) this.quotedTabs++;
      } else if (this.isQuoted) {
        this.isQuoted = false;
        this.closedAt = at;
        if (at + 1 < stop && (units[at + 1] !== delimiter || this.quotedTabs > 0)) this.checkClose(units[at + 1]!);
      } else if (this.closedAt === at - 1) this.isQuoted = true;
      else if (this.line <= commentLines) continue;
      else if ((at > first && units[at - 1] === delimiter) || this.startsField(units, first, at)) {
        this.isQuoted = true;
        this.quoteLine = this.line;
        this.quotedTabs = 0;
      }
    }
  }

  private startsField(units: Uint8Array | Uint16Array, first: number, at: number): boolean {
    const { shift, dialect } = this;
    let before = at - 1;
    while (dialect.opensAfterSpaces && before >= first && units[before] === SPACE << shift) before--;
    if (before < first) return this.canOpen;
    const unit = units[before]!;
    return unit === this.delimiter || unit === LF << shift || (dialect.hasCrLineEnds && unit === CR << shift);
  }

  /** `next` is the unit after a quote that closes a field or is the first of a doubled pair. */
  private checkClose(next: number): void {
    const { shift, dialect, line, quoteLine } = this;
    if (next === QUOTE << shift) return;
    const endsField = next === this.delimiter || next === LF << shift || next === CR << shift;
    const isMalformed = !endsField && !(dialect.opensAfterSpaces && next === SPACE << shift);
    const spansLines = line > quoteLine;
    if (isMalformed || (spansLines && this.quotedTabs >= line - quoteLine))
      this.onSuspect?.({ line: quoteLine, isMalformed, spansLines });
  }
}
