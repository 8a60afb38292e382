import { CR, QUOTE, type ByteBuffer, type Dialect, type Row } from '@npaths/content';
import { pathError, shown, toBytes, type Path } from '@npaths/core/internal';
import type { InputTable } from '../read/table.js';

export type Style = Pick<InputTable, 'dialect' | 'quotes'>;

/** Writes one input's fields in the output's style, which is the first file's. */
export class FieldWriter {
  readonly delimiter: number;
  private readonly converts: boolean;
  private readonly output: Dialect;
  private readonly path: Path;

  /** Fields are copied byte for byte, unless this is CSV and the input is written in another style than the output. */
  constructor(table: InputTable, output: Style, isCsv: boolean) {
    const hasOtherQuoting = (table.dialect.quoting === 'none') !== (output.dialect.quoting === 'none');
    const hasOtherQuotes =
      table.quotes === 'all' ? output.quotes !== 'all' : hasOtherQuoting && output.quotes !== 'none';
    this.converts = isCsv && (table.dialect.delimiter !== output.dialect.delimiter || hasOtherQuotes);
    this.output = output.dialect;
    this.path = table.text.path;
    this.delimiter = output.dialect.delimiter.charCodeAt(0);
  }

  /** Writes nothing for a field that the row does not have. */
  field(row: Row, index: number, to: ByteBuffer): void {
    if (index < 0 || index >= row.count) return;
    if (this.converts && !this.isPlain(row, index)) this.value(row.text(index), to);
    else to.append(row.bytes, row.starts[index], row.ends[index]);
  }

  /** Quotes only where it must. */
  value(text: string, to: ByteBuffer): void {
    const { delimiter, quoting } = this.output;
    const hasSeparator = text.includes(delimiter) || /[\r\n]/.test(text);
    if (quoting === 'none' && hasSeparator)
      throw pathError(this.path, `${shown(text)} holds the delimiter or a line end, but the output has no quoting`);
    const needsQuotes = quoting !== 'none' && (hasSeparator || text.includes('"'));
    to.append(toBytes(needsQuotes ? `"${text.replaceAll('"', '""')}"` : text));
  }

  private isPlain({ bytes, starts, ends }: Row, index: number): boolean {
    for (let at = starts[index]!, end = ends[index]!; at < end; at++) {
      const byte = bytes[at]!;
      if (byte === this.delimiter || byte === QUOTE || byte === CR) return false;
    }
    return true;
  }
}
