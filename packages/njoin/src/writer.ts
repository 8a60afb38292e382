import type { Encoding, Records } from '@npaths/core/internal/content';
import { pathError, toBytes, type Path } from '@npaths/core/internal/paths';
import type { MemberText } from './transcode.js';

/** Where merged bytes go. */
export interface Sink {
  write(bytes: Buffer): void;
  /** Whether the reader has gone, so that there is no point in going on. */
  isClosed(): boolean;
  /** Called before a wait for more input. */
  pause?(): void;
  /** Where temporary data should go, if not to the system's folder for it. */
  readonly scratchFolder?: Path;
}

const LF = 0x0a;
const PENDING_LENGTH = 16 * 1024;

/** Takes UTF-8 and writes it as the first file was saved: its encoding, its BOM and, where it adds one, its newline. */
export class TextWriter {
  newline = '\n';
  private encoding: Encoding | undefined;
  private utf8: InstanceType<typeof TextDecoder> | undefined;
  private source: Path = '';
  private pending = '';
  private isInLine = false;
  private owesNewline = false;

  constructor(private readonly sink: Sink) {}

  /** Announces the file that the following text comes from. An empty one has no say in the encoding. */
  startFile(text: MemberText): void {
    this.flush();
    this.source = text.path;
    this.owesNewline = this.isInLine;
    if (this.encoding !== undefined || text.sample.length + text.bom.length === 0) return;
    this.encoding = text.savedAs;
    this.newline = text.newline;
    if (text.savedAs !== 'bytes') this.utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
    this.sink.write(text.bom);
  }

  bytes(bytes: Buffer): void {
    this.flush();
    this.emit(bytes);
  }

  line(text: string): void {
    this.pending += text + this.newline;
    if (this.pending.length > PENDING_LENGTH) this.flush();
  }

  /** Copies the rest of a file. CSV is scanned on the way, as a quote left open would swallow the next file. */
  async copy(records: Records): Promise<void> {
    for (let block = await records.nextBlock(); block && this.isWanted(); block = await records.nextBlock()) {
      if (records.delimiter !== undefined) records.scanner.scan(block, 0, block.length, Infinity);
      this.bytes(block);
    }
  }

  isWanted(): boolean {
    return !this.sink.isClosed();
  }

  flush(): void {
    const { pending } = this;
    this.pending = '';
    if (pending !== '') this.emit(toBytes(pending));
  }

  private emit(bytes: Buffer): void {
    if (bytes.length === 0) return;
    if (this.owesNewline) this.sink.write(this.encode(Buffer.from(this.newline)));
    this.owesNewline = false;
    this.isInLine = bytes.at(-1) !== LF;
    this.sink.write(this.encode(bytes));
  }

  private encode(bytes: Buffer): Buffer {
    if (this.utf8 === undefined) return bytes;
    try {
      const units = Buffer.from(this.utf8.decode(bytes, { stream: true }), 'utf16le');
      return this.encoding === 'utf-16be' ? units.swap16() : units;
    } catch {
      throw pathError(
        this.source,
        "is not UTF-8, so it cannot become the first file's UTF-16; name its code page with --encoding",
      );
    }
  }
}
