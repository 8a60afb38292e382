import { NO_BYTES } from '../read/blocks.js';
import { ByteBuffer } from '../text/byte-buffer.js';
import { KeyTable } from './key-table.js';
import type { Row } from './row.js';

const LENGTH_BYTES = 4;

/** The values in some columns of a row, as bytes that are equal if and only if the values are. */
export class RowKey {
  bytes = NO_BYTES;
  start = 0;
  end = 0;
  private readonly scratch = new ByteBuffer();

  constructor(readonly columns: readonly number[]) {}

  /** The key is valid for as long as the row is. */
  read(row: Row): void {
    const column = this.columns[0]!;
    if (this.columns.length > 1 || column >= row.count || row.isQuoted(column)) return this.readValues(row);
    this.bytes = row.bytes;
    this.start = row.starts[column]!;
    this.end = row.ends[column]!;
  }

  /** Makes the key of a row that has these values. */
  assign(values: readonly Buffer[]): void {
    this.assemble((index) => this.scratch.append(values[index]!));
  }

  isEmpty(): boolean {
    return this.end - this.start === (this.columns.length > 1 ? LENGTH_BYTES * this.columns.length : 0);
  }

  private readValues(row: Row): void {
    this.assemble((index) => row.copyValue(this.columns[index]!, this.scratch));
  }

  /** Several values are each followed by their length, so that 1,12 and 11,2 differ. */
  private assemble(appendValue: (index: number) => void): void {
    const { scratch, columns } = this;
    scratch.length = 0;
    for (let index = 0; index < columns.length; index++) {
      const before = scratch.length;
      appendValue(index);
      const length = scratch.length - before;
      if (columns.length > 1) for (let byte = 0; byte < LENGTH_BYTES; byte++) scratch.push(length >>> (8 * byte));
    }
    this.bytes = scratch.bytes;
    this.start = 0;
    this.end = scratch.length;
  }
}

/** Numbers the different keys of a table from 0, in the order in which they first appear. */
export class RowKeys {
  private readonly key: RowKey;
  private readonly table = new KeyTable(1);

  constructor(columns: readonly number[]) {
    this.key = new RowKey(columns);
  }

  numberOf(row: Row): number {
    const { key, table } = this;
    const { size } = table;
    key.read(row);
    const entry = table.findOrAdd(key.bytes, key.start, key.end);
    if (table.size > size) table.store.words[entry] = size;
    return table.store.words[entry]!;
  }
}
