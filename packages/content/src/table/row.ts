import { pathError, plural, shown } from '@npaths/core/internal';
import { CR, QUOTE, SPACE, TAB } from '../text/encoding.js';
import type { Text } from '../text/text.js';
import type { Dialect } from './dialect.js';
import { FieldBounds } from './field-bounds.js';

const SHOWN_LENGTH = 60;

export function parseRow(text: Text, dialect: Dialect, record: Buffer): Row {
  const row = new Row(text, dialect);
  row.parse(record, 0, record.length);
  return row;
}

/** The fields of one record, left in the bytes that were read. One object serves every record of a file. */
export class Row extends FieldBounds {
  /** The line on which the record starts. */
  line = 0;

  /** The field's value, or '' if the row is too short to have it. */
  text(index: number): string {
    if (index >= this.count) return '';
    const open = this.openingQuote(index);
    if (open === -1) return this.raw(index);
    return this.source
      .decode(this.bytes, open + this.width, this.closingQuote(open, this.ends[index]!))
      .replaceAll('""', '"');
  }

  texts(): string[] {
    const texts: string[] = [];
    for (let index = 0; index < this.count; index++) texts.push(this.text(index));
    return texts;
  }

  /** The field as it is written, with its quotes. */
  raw(index: number): string {
    return this.source.decode(this.bytes, this.starts[index], this.ends[index]);
  }

  /** Whether the field is quoted in CSV's way. Any other field, such as `"Best" of`, is its own value. */
  isQuoted(index: number): boolean {
    return this.openingQuote(index) !== -1;
  }

  /** A spreadsheet saves an empty row as nothing but delimiters. */
  isBlank(): boolean {
    return this.isBlankFrom(0);
  }

  /** Refuses a row that has cells beyond the header's, as its fields may not be under their own headings. */
  checkWidth(columnCount: number): void {
    if (this.count <= columnCount || this.isBlankFrom(columnCount)) return;
    const start = this.source.decode(this.bytes, this.start, this.ends[this.count - 1]).slice(0, SHOWN_LENGTH);
    throw pathError(
      this.source.path,
      `line ${this.line} has ${this.count} fields, but the table has ${plural(columnCount, 'column')}; check its quoting and --delimiter: ${shown(start.toWellFormed())}`,
    );
  }

  private isBlankFrom(first: number): boolean {
    for (let index = first; index < this.count; index++) {
      for (let at = this.starts[index]!; at < this.ends[index]!; at += this.width) {
        const unit = this.unit(at);
        if (unit === SPACE || (unit >= TAB && unit <= CR)) continue;
        if (unit !== QUOTE || this.text(index).trim() !== '') return false;
        break;
      }
    }
    return true;
  }

  /** -1 unless the field is quoted and well formed. */
  private openingQuote(index: number): number {
    if (!this.hasQuotes) return -1;
    const end = this.ends[index]!;
    const open = this.skipSpaces(this.starts[index]!, end);
    if (open >= end || this.unit(open) !== QUOTE) return -1;
    const close = this.closingQuote(open, end);
    return close < end && this.skipSpaces(close + this.width, end) >= end ? open : -1;
  }
}
