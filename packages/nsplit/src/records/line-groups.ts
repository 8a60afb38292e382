import type { Records } from '@npaths/content';
import { plural } from '@npaths/core/internal/paths';
import { endOfText } from '../cut/blank-lines.js';
import type { RecordStream, Scanner } from './stream.js';

/** `--record-lines`: every `size` lines are one record. */
export class LineGroups implements RecordStream, Scanner {
  readonly scanner: Scanner = this;
  found = 0;
  // Of the record that is under way.
  private endedLines = 0;
  private isInLine = false;
  private hasText = false;

  constructor(
    private readonly lines: Records,
    private readonly size: number,
    private readonly warn: (message: string) => void,
  ) {}

  async nextBlock(): Promise<Buffer | undefined> {
    const block = await this.lines.nextBlock();
    const count = this.endedLines + Number(this.isInLine);
    if (block === undefined && this.hasText && count < this.size)
      this.warn(`its last record has ${plural(count, 'line')}, not ${this.size}; is a line missing or extra?`);
    return block;
  }

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { scanner, text } = this.lines;
    let end = -1;
    this.found = 0;
    for (let at = from; at < to && this.found < limit; at = end) {
      const lineEnd = scanner.scan(block, at, to, this.size - this.endedLines);
      if ((this.endedLines += scanner.found) < this.size) {
        this.isInLine = lineEnd !== to;
        this.hasText ||= endOfText(block, at, to, text.encoding) > at;
        break;
      }
      this.endedLines = 0;
      this.isInLine = this.hasText = false;
      this.found++;
      end = lineEnd;
    }
    return end;
  }
}
