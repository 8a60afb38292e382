import { NO_BYTES } from '../read/blocks.js';
import { CR, LF, QUOTE, SPACE, TAB, unitAt, unitBytes } from '../text/encoding.js';
import type { Text } from '../text/text.js';
import type { Dialect } from './dialect.js';

const NO_UNIT = -1;
/** From here on, a byte can be the second half of a character in Shift JIS, GBK and Big5. */
const FIRST_TRAIL_BYTE = 0x40;

/** Finds where the fields of a record start and end. Its rules for quotes are those of `CsvScanner`. */
export class FieldBounds {
  bytes = NO_BYTES;
  /** The record, with its line end. */
  start = 0;
  end = 0;
  count = 0;
  /** Each field, with its quotes. */
  starts: Int32Array = new Int32Array(16);
  ends: Int32Array = new Int32Array(16);
  /** Whether any field starts with a quote. */
  hasQuotes = false;
  /** Whether `tryParse` can be used. */
  readonly hasFastPath: boolean;
  protected readonly width: 1 | 2;
  private readonly delimiter: number;
  private readonly quote: number;
  /** Whether the delimiter's byte can also be the second half of a character, as `|` can in Shift JIS. */
  private readonly isDelimiterAmbiguous: boolean;

  constructor(
    protected readonly source: Text,
    readonly dialect: Dialect,
  ) {
    this.width = unitBytes(source.encoding);
    this.delimiter = dialect.delimiter.charCodeAt(0);
    this.quote = dialect.quoting === 'none' ? NO_UNIT : QUOTE;
    this.isDelimiterAmbiguous = source.codePage !== undefined && this.delimiter >= FIRST_TRAIL_BYTE;
    this.hasFastPath =
      this.width === 1 &&
      !dialect.hasCrLineEnds &&
      !dialect.splitsAtBlanks &&
      !dialect.isSpaced &&
      !this.isDelimiterAmbiguous;
  }

  /** Finds the record's end and its fields in one pass. Gives up unless it is one whole line with regular quoting. */
  tryParse(bytes: Buffer, start: number): boolean {
    const { starts, ends, delimiter, quote } = this;
    const { length } = bytes;
    let count = 0;
    let fieldStart = start;
    let hasQuotes = false;
    for (let at = start; at < length; at++) {
      const byte = bytes[at]!;
      if (byte === delimiter) {
        if (count + 1 === starts.length) return false;
        starts[count] = fieldStart;
        ends[count++] = at;
        fieldStart = at + 1;
      } else if (byte > QUOTE) continue;
      else if (byte === LF) {
        this.bytes = bytes;
        this.start = start;
        this.end = at + 1;
        while (at > fieldStart && bytes[at - 1] === CR) at--;
        starts[count] = fieldStart;
        ends[count] = at;
        this.count = count + 1;
        this.hasQuotes = hasQuotes;
        return true;
      } else if (byte === quote) {
        at = at === fieldStart ? closingQuoteOnLine(bytes, at, delimiter) : -1;
        if (at === -1) return false;
        hasQuotes = true;
      }
    }
    return false;
  }

  /** Takes a record whose end is known. */
  parse(bytes: Buffer, start: number, end: number): void {
    const { width } = this;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.count = 0;
    this.hasQuotes = false;
    let stop = end - ((end - start) % width);
    if (stop > start && this.unit(stop - width) === LF) stop -= width;
    // Some programs on Windows end their lines with CR CR LF.
    while (stop > start && this.unit(stop - width) === CR) stop -= width;
    if (this.dialect.splitsAtBlanks) return this.splitAtBlanks(start, stop);
    for (let from = start, at: number; from <= stop; from = at + width) {
      at = this.skipSpaces(from, stop);
      if (this.dialect.isSpaced && from > start) from = at;
      if (at < stop && this.unit(at) === this.quote) {
        this.hasQuotes = true;
        at = this.closingQuote(at, stop);
      }
      while (at < stop && !(this.unit(at) === this.delimiter && this.isWholeCharacter(from, at))) at += width;
      this.add(from, at);
    }
  }

  protected unit(at: number): number {
    return this.width === 1 ? this.bytes[at]! : unitAt(this.bytes, at, this.source.encoding);
  }

  protected skipSpaces(from: number, end: number): number {
    let at = from;
    while (this.dialect.opensAfterSpaces && at < end && this.unit(at) === SPACE) at += this.width;
    return at;
  }

  /** `end` if there is none. */
  protected closingQuote(open: number, end: number): number {
    const { width } = this;
    for (let at = open + width; at < end; at += width) {
      if (this.unit(at) !== QUOTE) continue;
      if (at + width >= end || this.unit(at + width) !== QUOTE) return at;
      at += width;
    }
    return end;
  }

  private splitAtBlanks(start: number, stop: number): void {
    for (let from = start, at = start; at <= stop; at += this.width) {
      if (at < stop && this.unit(at) !== SPACE && this.unit(at) !== TAB) continue;
      if (at > from) this.add(from, at);
      from = at + this.width;
    }
  }

  private isWholeCharacter(fieldStart: number, at: number): boolean {
    if (!this.isDelimiterAmbiguous || at === fieldStart || this.bytes[at - 1]! < 0x80) return true;
    return this.source.decode(this.bytes, fieldStart, at + 1).endsWith(this.dialect.delimiter);
  }

  private add(start: number, end: number): void {
    if (this.count === this.starts.length) {
      this.starts = doubled(this.starts);
      this.ends = doubled(this.ends);
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }
}

/** -1 unless the quote closes on its line, at the end of a field. */
function closingQuoteOnLine(bytes: Buffer, open: number, delimiter: number): number {
  for (let at = open + 1; at < bytes.length - 1; at++) {
    const byte = bytes[at]!;
    if (byte > QUOTE) continue;
    if (byte === LF) return -1;
    if (byte !== QUOTE) continue;
    const next = bytes[at + 1]!;
    if (next !== QUOTE) return next === delimiter || next === LF || next === CR ? at : -1;
    at++;
  }
  return -1;
}

function doubled(numbers: Int32Array): Int32Array {
  const larger = new Int32Array(2 * numbers.length);
  larger.set(numbers);
  return larger;
}
