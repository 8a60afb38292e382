import { ByteBuffer, codePageDecoder, CR, LF, type Encoding, type FileBlocks, type Records } from '@npaths/content';
import { pathError, toBytes, type Path } from '@npaths/core/internal';
import type { InputText } from '../read/input-reader.js';

/** Where merged bytes go. */
export interface Sink {
  /** The bytes need to be valid only during the call. */
  write(bytes: Buffer): void;
  /** Has the kernel copy what it can of the rest of the file. */
  copyFrom(file: FileBlocks): Promise<unknown>;
  /** Does the slow work that writes have left, such as compression. Call it after each block. */
  catchUp?(): Promise<void>;
  /** Whether the reader has gone, so that there is no point in going on. */
  isClosed(): boolean;
  /** Called before a wait for more input. */
  flush?(): void;
  /** Where temporary data should go, if not to the system's folder for it. */
  readonly scratchFolder?: Path;
}

/** The work that is left once the inputs of a group have been checked. */
export interface Merge {
  /** Whether it writes data that is compressed already, or that must stay as it is. */
  readonly isVerbatim?: boolean;
  writeTo(sink: Sink): Promise<void>;
}

const PENDING_BYTES = 64 * 1024;

/** Takes UTF-8 and writes it as the first file was saved: its encoding, its BOM and, where it adds one, its newline. */
export class TextWriter {
  /** Append a line's bytes here, and then call `endLine`. */
  readonly pending = new ByteBuffer();
  private newline = '\n';
  private encoding: Encoding | undefined;
  private utf8: ((bytes: Buffer) => string) | undefined;
  private source: Path = '';
  private isInLine = false;
  private owesNewline = false;
  private hasStarted = false;

  constructor(
    private readonly sink: Sink,
    private readonly between?: string,
  ) {}

  /** Announces the file that the following text comes from. An empty one has no say in the encoding. */
  startFile(text: InputText, isEmpty: boolean = text.sample.length + text.bom.length === 0): void {
    this.flush();
    this.source = text.path;
    this.owesNewline = this.isInLine;
    if (this.encoding === undefined && !isEmpty) this.adoptFormat(text);
    if (this.hasStarted && this.between) {
      this.encoding ??= 'bytes';
      this.emit(toBytes(this.between.replace(/\r?\n/g, this.newline)));
      this.isInLine = false;
    }
    this.hasStarted = true;
  }

  endLine(): void {
    const { pending, newline } = this;
    if (newline !== '\n') pending.push(CR);
    if (newline !== '\r') pending.push(LF);
    if (pending.length >= PENDING_BYTES) this.flush();
  }

  line(text: string): void {
    this.pending.append(toBytes(text));
    this.endLine();
  }

  /** Writes one record as it is, but for a line end that would not be one in this output. */
  record(records: Records, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    if (this.fitsLineEnds(records)) {
      this.pending.append(bytes, start, end);
      if (this.pending.length >= PENDING_BYTES) this.flush();
      return;
    }
    let stop = bytes[end - 1] === LF ? end - 1 : end;
    while (stop > start && bytes[stop - 1] === CR) stop--;
    this.pending.append(bytes, start, stop);
    this.endLine();
  }

  /** Copies the rest of a table. Few programs would read one that mixes CR line ends with others. */
  copyRecords(records: Records): Promise<void> {
    if (this.fitsLineEnds(records)) return this.copyBytes(records);
    return records.forEach(
      (bytes, start, end) => this.record(records, bytes, start, end),
      () => this.afterBlock(),
    );
  }

  /** Copies the rest of a file. CSV is scanned on the way, as a quote left open would swallow the next file. */
  async copyBytes(records: Records): Promise<void> {
    const hasQuotes = records.dialect !== undefined && records.dialect.quoting !== 'none';
    this.flush();
    for (let block = await records.nextBlock(); block; block = await records.nextBlock()) {
      if (hasQuotes) records.scanner.scan(block, 0, block.length, Infinity);
      this.emit(block);
      if (!(await this.afterBlock())) return;
    }
  }

  /** Returns whether to go on. */
  async afterBlock(): Promise<boolean> {
    await this.sink.catchUp?.();
    return this.isWanted();
  }

  isWanted(): boolean {
    return !this.sink.isClosed();
  }

  flush(): void {
    const { bytes, length } = this.pending;
    this.pending.length = 0;
    if (length > 0) this.emit(bytes.subarray(0, length));
  }

  private adoptFormat({ savedAs, newline, bom }: InputText): void {
    this.encoding = savedAs;
    this.newline = newline;
    if (savedAs !== 'bytes') this.utf8 = codePageDecoder('utf-8');
    this.sink.write(bom);
  }

  private fitsLineEnds({ hasCrLineEnds }: Records): boolean {
    return hasCrLineEnds === (this.newline === '\r');
  }

  private emit(bytes: Buffer): void {
    if (this.owesNewline) this.sink.write(this.encode(Buffer.from(this.newline)));
    this.owesNewline = false;
    this.isInLine = bytes.at(-1) !== LF && !(this.newline === '\r' && bytes.at(-1) === CR);
    this.sink.write(this.encode(bytes));
  }

  private encode(bytes: Buffer): Buffer {
    if (this.utf8 === undefined) return bytes;
    try {
      const units = Buffer.from(this.utf8(bytes), 'utf16le');
      return this.encoding === 'utf-16be' ? units.swap16() : units;
    } catch {
      throw pathError(
        this.source,
        "is not UTF-8, so it cannot become the first file's UTF-16; name its code page with --encoding",
      );
    }
  }
}
