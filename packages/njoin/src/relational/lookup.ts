import { KeyTable, NO_ENTRY, type ByteBuffer, type Row, type RowKey } from '@npaths/content';
import type { Path } from '@npaths/core/internal';
import type { Side } from './side.js';

export const NO_ROW = 0;

// The words of a key's entry.
const LAST_ROW = 0;
const FILE_COUNT = 1;
const IS_TAKEN = 2;
const ENTRY_WORDS = 3;
// The words of a row, which its bytes follow. The rows of a key form a ring, in the order in which they were read.
const NEXT_ROW = 0;
const FILE = 1;
const LENGTH = 2;
const ROW_WORDS = 3;

/** The rows of all files but the first, by key and as they will be written, within a limit on memory. */
export class Lookup {
  private readonly table = new KeyTable(ENTRY_WORDS);
  private readonly store = this.table.store;
  /** For an outer join: each entry, followed by a row that holds its key as it will be written. */
  private readonly keys: number[] = [];
  /** For each file, how many of its rows have a key that is not taken yet. */
  private readonly untakenRows: Int32Array;

  constructor(
    private readonly kept: 'keys' | 'rows' | 'rows and written keys',
    fileCount: number,
  ) {
    this.untakenRows = new Int32Array(fileCount);
  }

  /** Takes the row whose key `side` has read. An empty key matches nothing, not even another empty one. */
  add(file: number, side: Side, row: Row): void {
    const { table, store } = this;
    const { bytes, start, end } = side.key;
    const entry = side.key.isEmpty() ? table.addUnlisted(bytes, start, end) : table.findOrAdd(bytes, start, end);
    this.untakenRows[file]!++;
    if (this.kept === 'keys') return;
    const added = store.addWords(ROW_WORDS);
    side.writeOthers(row, store);
    this.endRow(added);
    const { words } = store;
    const last = words[entry + LAST_ROW]!;
    if (last === NO_ROW || words[last + FILE] !== file) words[entry + FILE_COUNT]!++;
    words[added + FILE] = file;
    words[added + NEXT_ROW] = last === NO_ROW ? added : words[last + NEXT_ROW]!;
    if (last !== NO_ROW) words[last + NEXT_ROW] = added;
    words[entry + LAST_ROW] = added;
    if (last === NO_ROW && this.kept === 'rows and written keys') {
      const written = store.addWords(ROW_WORDS);
      side.writeKey(row, store);
      this.endRow(written);
      this.keys.push(entry, written);
    }
  }

  /** Runs `read`, which must call `check` after each block. */
  within(path: Path, read: (check: () => void) => Promise<void>): Promise<void> {
    const explain = (limit: string): string =>
      `--on holds all files but the first in memory, and they pass ${limit}; put the largest file first`;
    return this.table.withinLimit(path, explain, read);
  }

  find({ bytes, start, end }: RowKey): number {
    return this.table.find(bytes, start, end);
  }

  /** How many files have a row with this key. */
  fileCount(entry: number): number {
    return entry === NO_ENTRY ? 0 : this.store.words[entry + FILE_COUNT]!;
  }

  /** Sets `firsts[file]` to each file's first row with this key, and marks the key as taken. */
  take(entry: number, firsts: Int32Array): void {
    for (let file = 0; file < firsts.length; file++) firsts[file] = NO_ROW;
    if (entry === NO_ENTRY) return;
    const { words } = this.store;
    const newlyTaken = 1 - words[entry + IS_TAKEN]!;
    words[entry + IS_TAKEN] = 1;
    const last = words[entry + LAST_ROW]!;
    let row = last;
    do {
      row = words[row + NEXT_ROW]!;
      firsts[words[row + FILE]!] ||= row;
      this.untakenRows[words[row + FILE]!]! -= newlyTaken;
    } while (row !== last);
  }

  countUntaken(file: number): number {
    return this.untakenRows[file]!;
  }

  /** The next row of the same file and key. */
  next(row: number): number {
    if (row === NO_ROW) return NO_ROW;
    const { words } = this.store;
    const next = words[row + NEXT_ROW]!;
    return next > row && words[next + FILE] === words[row + FILE] ? next : NO_ROW;
  }

  write(row: number, to: ByteBuffer): void {
    const start = 4 * (row + ROW_WORDS);
    to.append(this.store.bytes, start, start + this.store.words[row + LENGTH]!);
  }

  /** The keys that were never taken, in order of appearance. */
  *untaken(): Generator<{ entry: number; writtenKey: number }> {
    const { keys } = this;
    for (let index = 0; index < keys.length; index += 2)
      if (!this.store.words[keys[index]! + IS_TAKEN]) yield { entry: keys[index]!, writtenKey: keys[index + 1]! };
  }

  private endRow(row: number): void {
    this.store.words[row + LENGTH] = this.store.length - 4 * (row + ROW_WORDS);
  }
}
