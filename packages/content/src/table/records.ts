import { pathError } from '@npaths/core/internal';
import { mapBlocks, NO_BYTES, type Blocks } from '../read/blocks.js';
import { CR, unitAt, unitBytes } from '../text/encoding.js';
import { createLineScanner, type Scanner } from '../text/scanner.js';
import { hasCrLineEnds, MAX_RECORD_BYTES, type Text } from '../text/text.js';
import { CsvScanner, type SuspectQuote } from './csv-scanner.js';
import { unquotedDialect, type Dialect } from './dialect.js';
import { Row } from './row.js';

const NO_QUOTES_HINT = 'if a quote is an ordinary character in this file, use --no-quotes';

/** Gets a record with its line end. The bytes are valid only during the call. */
export type RecordVisitor = (bytes: Buffer, start: number, end: number) => void;

/** Can do slow work between blocks, and returns false to stop. */
type AfterBlock = () => Promise<boolean | void> | boolean | void;

/** Blocks, and a scanner that finds where their records end. */
export interface RecordStream {
  readonly scanner: Scanner;
  /** All of a block must pass through `scanner` before the next is asked for. */
  nextBlock(): Promise<Buffer | undefined>;
}

/** The one reader of lines and CSV records: one at a time for those who look inside, or in blocks with `scanner`. */
export class Records implements RecordStream {
  readonly scanner: Scanner;
  readonly hasCrLineEnds: boolean;
  private readonly blocks: Blocks;
  private block = NO_BYTES;
  private at = 0;
  /** The start of a record that goes on in the next block. */
  private pieces: Buffer[] = [];
  private piecesLength = 0;

  /** Without a dialect, the records are lines. */
  constructor(
    readonly text: Text,
    readonly dialect?: Dialect,
  ) {
    this.hasCrLineEnds = dialect?.hasCrLineEnds ?? hasCrLineEnds(text);
    this.blocks = this.hasCrLineEnds ? keepCrLfTogether(text) : text;
    this.scanner =
      dialect || this.hasCrLineEnds
        ? new CsvScanner(text.encoding, dialect ?? unquotedDialect('\t', true), (quote) => this.checkQuote(quote))
        : createLineScanner(text.encoding);
  }

  /** The next record, which stays valid. */
  async next(): Promise<Buffer | undefined> {
    let record: Buffer | undefined;
    const keep: RecordVisitor = (bytes, start, end) => (record = Buffer.from(bytes.subarray(start, end)));
    while (!this.take(keep) && (await this.refill(keep)));
    return record;
  }

  async forEach(visit: RecordVisitor, afterBlock?: AfterBlock): Promise<void> {
    do {
      while (this.take(visit));
    } while ((await afterBlock?.()) !== false && (await this.refill(visit)));
  }

  /** For records with a dialect. The row is valid only during the call. */
  async forEachRow(visit: (row: Row) => void, afterBlock?: AfterBlock): Promise<void> {
    const scanner = this.scanner as CsvScanner;
    const row = new Row(this.text, this.dialect!);
    row.line = scanner.line;
    const visitRecord: RecordVisitor = (bytes, start, end) => {
      row.parse(bytes, start, end);
      visit(row);
      row.line = scanner.line;
    };
    do {
      do {
        if (row.hasFastPath && this.piecesLength === 0) this.takeSimpleRows(row, scanner, visit);
      } while (this.take(visitRecord));
    } while ((await afterBlock?.()) !== false && (await this.refill(visitRecord)));
  }

  /** The bytes after the records taken so far. The caller must pass all of them through `scanner`, or none. */
  async nextBlock(): Promise<Buffer | undefined> {
    const rest = this.block.subarray(this.at);
    this.block = NO_BYTES;
    this.at = 0;
    const block = rest.length > 0 ? rest : await this.blocks.read();
    const line = block ? undefined : this.scanner.openQuoteLine;
    if (line !== undefined)
      throw pathError(this.text.path, `the quote that opens on line ${line} is never closed; ${NO_QUOTES_HINT}`);
    return block;
  }

  /** The scanner need not see these rows: between records, its only state is the line. */
  private takeSimpleRows(row: Row, scanner: CsvScanner, visit: (row: Row) => void): void {
    while (row.tryParse(this.block, this.at)) {
      this.at = row.end;
      visit(row);
      row.line = ++scanner.line;
    }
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
    const hint =
      line === undefined ? '' : `; the quote that opens on line ${line} may never be closed; ${NO_QUOTES_HINT}`;
    throw pathError(this.text.path, `a record is too long: the limit is 16 MiB where records are looked into${hint}`);
  }

  private visitHeld(visit: RecordVisitor): void {
    const record = Buffer.concat(this.pieces);
    this.pieces = [];
    this.piecesLength = 0;
    visit(record, 0, record.length);
  }

  private checkQuote({ line, isMalformed, spansLines }: SuspectQuote): void {
    if (!spansLines && this.dialect!.quoting !== 'strict') return;
    const fault = isMalformed ? 'closes in the middle of a field' : 'holds lines that look like rows';
    throw pathError(this.text.path, `the quote that opens on line ${line} ${fault}; ${NO_QUOTES_HINT}`);
  }
}

/** Moves a CR at the end of a block to the next block, so that a scanner can see whether an LF follows it. */
function keepCrLfTogether(text: Text): Blocks {
  const width = unitBytes(text.encoding);
  let held = NO_BYTES;
  return mapBlocks(text, (block) => {
    if (block === undefined) return held;
    const bytes = held.length > 0 ? Buffer.concat([held, block]) : block;
    const last = bytes.length - width;
    const length = last >= 0 && last % width === 0 && unitAt(bytes, last, text.encoding) === CR ? last : bytes.length;
    held = Buffer.from(bytes.subarray(length));
    return bytes.subarray(0, length);
  });
}
