import { KeyTable, NO_ENTRY } from '@npaths/content';
import type { Path } from '@npaths/core/internal';

// The words of a row's entry.
const WRITTEN = 0;
const FILE = 1;
const IN_FILE = 2;

/** `--unique`: a row is written as often as the file that has it most often does. */
export class UniqueRows {
  private readonly table = new KeyTable(3);

  constructor(private readonly fileCount: number) {}

  /** Whether the files before this one have given fewer such rows than it has had so far. */
  isNew(file: number, bytes: Buffer, start: number, end: number): boolean {
    const { table } = this;
    const entry = file === this.fileCount - 1 ? table.find(bytes, start, end) : table.findOrAdd(bytes, start, end);
    if (entry === NO_ENTRY) return true;
    const { words } = table.store;
    words[entry + IN_FILE] = words[entry + FILE] === file ? words[entry + IN_FILE]! + 1 : 1;
    words[entry + FILE] = file;
    if (words[entry + IN_FILE]! <= words[entry + WRITTEN]!) return false;
    words[entry + WRITTEN]!++;
    return true;
  }

  /** Runs `read`, which must call `check` after each block. */
  within(path: Path, read: (check: () => void) => Promise<void>): Promise<void> {
    const explain = (limit: string): string =>
      `--unique holds the rows of all files but the last in memory, and they pass ${limit}; put the largest file last`;
    return this.table.withinLimit(path, explain, read);
  }
}
