import { MAX_RECORD_BYTES, type Records, type RecordStream, type Scanner } from '@npaths/content';
import { pathError, plural } from '@npaths/core/internal';

const FASTQ_READ = /^@.*\r?\n(.*)\r?\n\+.*\r?\n(.*)\r?$/;

/** `--record-lines`: every `size` lines are one record. A source that ends inside one is refused. */
export class LineGroups implements RecordStream, Scanner {
  readonly scanner: Scanner = this;
  found = 0;
  /** The records so far. */
  count = 0;
  // Of the record that is under way.
  private endedLines = 0;
  private isInLine = false;
  private start = '';

  constructor(
    private readonly lines: Records,
    private readonly size: number,
  ) {}

  async nextBlock(): Promise<Buffer | undefined> {
    const block = await this.lines.nextBlock();
    if (block === undefined && /[^\s\0]/.test(this.start)) this.checkLast();
    return block;
  }

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { scanner } = this.lines;
    let end = -1;
    this.found = 0;
    for (let at = from; at < to && this.found < limit; at = end) {
      const lineEnd = scanner.scan(block, at, to, this.size - this.endedLines);
      if ((this.endedLines += scanner.found) < this.size) {
        this.isInLine = lineEnd !== to;
        if (this.start.length < MAX_RECORD_BYTES) this.start += block.toString('latin1', at, to);
        break;
      }
      this.endedLines = 0;
      this.start = '';
      this.found++;
      end = lineEnd;
    }
    this.count += this.found;
    return end;
  }

  /** The last record is whole if only its last newline is missing. A read has as many scores as bases. */
  private checkLast(): void {
    const { path } = this.lines.text;
    const count = this.endedLines + Number(this.isInLine);
    if (count < this.size)
      throw pathError(
        path,
        `its last record has ${plural(count, 'line')}, not ${this.size}; it is cut short, or a line is missing or extra`,
      );
    const [, bases = '', scores = ''] = (this.start.length < MAX_RECORD_BYTES && FASTQ_READ.exec(this.start)) || [];
    if (scores.length < bases.length) throw pathError(path, 'is cut short: its last read has fewer scores than bases');
    this.count++;
  }
}
