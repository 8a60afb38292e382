import { RowKey, type ByteBuffer, type Row } from '@npaths/content';
import { pathError, type Path } from '@npaths/core/internal';
import { FieldWriter, type Style } from '../write/field-writer.js';
import type { InputTable } from '../read/table.js';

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
  private readonly checksQuotes: boolean;
  private readonly width: number;
  /** With blanks and no header, a line may have any number of fields, as for `join`. */
  private readonly hasWidth: boolean;
  /** Blanks cannot show an empty field. */
  private readonly pads: boolean;

  constructor(
    table: InputTable,
    readonly columns: readonly number[],
    output: Style,
    isCsv: boolean,
    noQuotes: boolean,
  ) {
    this.checksQuotes = !isCsv && !noQuotes;
    this.hasWidth = table.names !== undefined || !table.dialect.splitsAtBlanks;
    this.path = table.text.path;
    this.key = new RowKey(columns, true);
    this.fields = new FieldWriter(table, output, isCsv);
    this.width = table.width;
    this.others = Array.from({ length: table.width }, (_, index) => index).filter((index) => !columns.includes(index));
    this.blank = Buffer.alloc(this.others.length, this.fields.delimiter);
    this.pads = !output.dialect.splitsAtBlanks;
  }

  /** Reads the row's key. Returns false for a blank row, which is left out. */
  read(row: Row): boolean {
    if (row.isBlank()) return false;
    if (this.checksQuotes && (row.count !== this.width || row.line <= CHECKED_LINES)) this.checkQuotes(row);
    if (this.hasWidth) row.checkWidth(this.width);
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
    if (this.hasWidth) return;
    for (let column = this.width; column < row.count; column++) {
      to.push(fields.delimiter);
      fields.field(row, column, to);
    }
  }

  /** Without --csv a quote is an ordinary character, which is wrong if it was meant to hold a delimiter. */
  private checkQuotes(row: Row): void {
    const fields = row.texts();
    const open = fields.findIndex((field) => /^ *"(?:[^"]|"")*$/.test(field));
    // Blanks are written again as they were, so they matter only before the key.
    if (open === -1 || (!this.pads && this.columns.every((column) => column < open) && !this.hasWidth)) return;
    if (fields.slice(open + 1).some((field) => field.endsWith('"')))
      throw pathError(
        this.path,
        `line ${row.line} has a quoted field that would be cut in two; --csv reads quotes, and --no-quotes says that they are ordinary characters`,
      );
  }
}
