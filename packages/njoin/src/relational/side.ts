import { RowKey, type ByteBuffer, type Row } from '@npaths/content';
import { plural, type Path } from '@npaths/core/internal/paths';
import { FieldWriter, type Style } from '../write/field-writer.js';
import type { Reader } from '../read/reader.js';
import type { MemberTable } from '../read/table.js';

const CHECKED_LINES = 100;

/** How one file's rows appear in the result. */
export class Side {
  readonly key: RowKey;
  readonly fields: FieldWriter;
  /** The columns that are not in the key. */
  readonly others: readonly number[];
  /** Stands in for the other fields of a row that the file does not have. */
  readonly blank: Buffer;
  readonly path: Path;
  private readonly isCsv: boolean;
  private readonly width: number;
  private hasWarned = false;
  /** Blanks cannot show an empty field. */
  private readonly pads: boolean;

  constructor(
    table: MemberTable,
    readonly columns: readonly number[],
    output: Style,
    private readonly reader: Reader,
  ) {
    this.isCsv = reader.options.csv ?? false;
    this.path = table.text.path;
    this.key = new RowKey(columns);
    this.fields = new FieldWriter(table, output, this.isCsv);
    this.width = table.width;
    this.others = Array.from({ length: table.width }, (_, index) => index).filter((index) => !columns.includes(index));
    this.blank = Buffer.alloc(this.others.length, this.fields.delimiter);
    this.pads = !output.dialect.splitsAtBlanks;
  }

  /** Reads the row's key. Returns false for a blank row, which is left out. */
  read(row: Row): boolean {
    if (row.isBlank()) return false;
    if (this.isCsv) row.checkWidth(this.width);
    else if (!this.hasWarned && (row.count !== this.width || row.line <= CHECKED_LINES)) this.checkFields(row);
    this.key.read(row);
    return true;
  }

  writeKey(row: Row, to: ByteBuffer): void {
    const { columns, fields } = this;
    for (let index = 0; index < columns.length; index++) {
      if (index > 0) to.push(fields.delimiter);
      fields.field(row, columns[index]!, to);
    }
  }

  /** Each field has a delimiter before it. */
  writeOthers(row: Row, to: ByteBuffer): void {
    const { others, fields } = this;
    for (let index = 0; index < others.length && (this.pads || others[index]! < row.count); index++) {
      to.push(fields.delimiter);
      fields.field(row, others[index]!, to);
    }
    if (this.isCsv) return;
    for (let column = this.width; column < row.count; column++) {
      to.push(fields.delimiter);
      fields.field(row, column, to);
    }
  }

  /** Without --csv a quote is an ordinary character, and a row may have any number of fields. */
  private checkFields(row: Row): void {
    const fields = row.texts();
    const isCutQuote = (field: string): boolean => /^ *"(?:[^"]|"")*$/.test(field);
    if (!this.reader.options['no-quotes'] && fields.some(isCutQuote))
      this.warn(
        `line ${row.line} has a quoted field that is cut in two; --csv reads quotes, and --no-quotes says that they are ordinary characters`,
      );
    else if (row.count > this.width)
      this.warn(
        `line ${row.line} has ${plural(row.count, 'field')} and the first has ${this.width}, so cells may land in the wrong columns; --csv checks each row, and reads quotes`,
      );
  }

  private warn(message: string): void {
    this.hasWarned = true;
    this.reader.warn(this.path, message);
  }
}
