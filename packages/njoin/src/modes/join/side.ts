import { RowKey, type ByteBuffer, type Row } from '@npaths/content';
import { FieldWriter, type Style } from '../../write/field-writer.js';
import type { MemberTable } from '../../read/table.js';

/** How one file's rows appear in the result. */
export class Side {
  readonly key: RowKey;
  readonly fields: FieldWriter;
  /** The columns that are not in the key. */
  readonly others: readonly number[];
  /** Stands in for the other fields of a row that the file does not have. */
  readonly blank: Buffer;
  private readonly width: number;
  /** Blanks cannot show an empty field. */
  private readonly pads: boolean;

  constructor(
    table: MemberTable,
    readonly columns: readonly number[],
    output: Style,
    private readonly isCsv: boolean,
  ) {
    this.key = new RowKey(columns);
    this.fields = new FieldWriter(table, output, isCsv);
    this.width = table.width;
    this.others = Array.from({ length: table.width }, (_, index) => index).filter((index) => !columns.includes(index));
    this.blank = Buffer.alloc(this.others.length, this.fields.delimiter);
    this.pads = !output.dialect.splitsAtBlanks;
  }

  /** Reads the row's key. Returns false for a blank row, which is left out. */
  read(row: Row): boolean {
    if (row.isBlank()) return false;
    if (this.isCsv) row.checkWidth(this.width);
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
}
