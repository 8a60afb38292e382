import { pathError } from '../../paths/errors.js';
import { NO_BYTES } from '../blocks.js';
import { createScanner, type Scanner } from './scanner.js';
import type { Text } from './text.js';

export const MAX_RECORD_BYTES = 16 * 1024 * 1024;

/** Gets a record with its line end. The bytes are valid only during the call. */
export type RecordVisitor = (bytes: Buffer, start: number, end: number) => void;

/** The one reader of lines and CSV records: one at a time for those who look inside, or in blocks with `scanner`. */
export class Records {
  readonly scanner: Scanner;
  private block = NO_BYTES;
  private at = 0;
  /** The start of a record that goes on in the next block. */
  private pieces: Buffer[] = [];
  private piecesLength = 0;

  constructor(
    readonly text: Text,
    readonly delimiter?: string,
  ) {
    this.scanner = createScanner(text.encoding, delimiter);
  }

  /** The next record, which stays valid. */
  async next(): Promise<Buffer | undefined> {
    let record: Buffer | undefined;
    const keep: RecordVisitor = (bytes, start, end) => (record = Buffer.from(bytes.subarray(start, end)));
    while (!this.take(keep) && (await this.refill(keep)));
    return record;
  }

  /** `afterBlock` can do slow work, and returns false to stop. */
  async forEach(visit: RecordVisitor, afterBlock?: () => Promise<boolean | void> | boolean): Promise<void> {
    do {
      while (this.take(visit));
    } while ((await afterBlock?.()) !== false && (await this.refill(visit)));
  }

  /** The bytes after the records taken so far. The caller must pass all of them through `scanner`, or none. */
  async nextBlock(): Promise<Buffer | undefined> {
    const rest = this.block.subarray(this.at);
    this.block = NO_BYTES;
    this.at = 0;
    const block = rest.length > 0 ? rest : await this.text.read();
    const line = block ? undefined : this.scanner.openQuoteLine;
    if (line !== undefined) throw pathError(this.text.path, `the quote that opens on line ${line} is never closed`);
    return block;
  }

  private take(visit: RecordVisitor): boolean {
    const { block, at } = this;
    if (at === block.length) return false;
    const end = this.scanner.scan(block, at, block.length, 1);
    this.at = end === -1 ? block.length : end;
    if (end !== -1 && this.piecesLength === 0) visit(block, at, end);
    else {
      this.hold(block.subarray(at, this.at));
      if (end !== -1) this.visitHeld(visit);
    }
    return end !== -1;
  }

  private async refill(visit: RecordVisitor): Promise<boolean> {
    this.block = (await this.nextBlock()) ?? NO_BYTES;
    if (this.block.length === 0 && this.piecesLength > 0) this.visitHeld(visit);
    return this.block.length > 0;
  }

  private hold(bytes: Buffer): void {
    this.pieces.push(Buffer.from(bytes));
    this.piecesLength += bytes.length;
    if (this.piecesLength <= MAX_RECORD_BYTES) return;
    const line = this.scanner.openQuoteLine;
    const hint = line === undefined ? '' : `; the quote that opens on line ${line} may never be closed`;
    throw pathError(this.text.path, `a record is too long: the limit is 16 MiB where records are looked into${hint}`);
  }

  private visitHeld(visit: RecordVisitor): void {
    const record = Buffer.concat(this.pieces);
    this.pieces = [];
    this.piecesLength = 0;
    visit(record, 0, record.length);
  }
}

export function withoutLineEnd(record: string): string {
  if (!record.endsWith('\n')) return record;
  return record.slice(0, record.endsWith('\r\n') ? -2 : -1);
}
