import { ByteBuffer, NO_ENTRY, type Row } from '@npaths/content';
import type { Options } from '../cli.js';
import type { Reader } from '../read/reader.js';
import type { MemberTable } from '../read/table.js';
import type { TextWriter } from '../write/writer.js';
import { KeyWatch } from './key-watch.js';
import { Lookup, NO_ROW } from './lookup.js';
import type { Side } from './side.js';

type Kind = NonNullable<Options['join']>;

/** Pairs the rows of the first file with those of the others, and writes the result. */
export class Joiner {
  private readonly lookup: Lookup;
  private readonly watch: KeyWatch;
  /** The key and the first file's other fields. */
  private readonly start = new ByteBuffer();
  /** For each file, its first row with the current key, and the one that is being written. */
  private readonly firsts: Int32Array;
  private readonly picks: Int32Array;

  constructor(
    private readonly kind: Kind,
    private readonly sides: readonly Side[],
    private readonly writer: TextWriter,
    private readonly reader: Reader,
  ) {
    this.lookup = new Lookup(
      kind === 'anti' ? 'keys' : kind === 'outer' ? 'rows and written keys' : 'rows',
      sides.length,
    );
    this.watch = new KeyWatch(reader, this.lookup);
    this.firsts = new Int32Array(sides.length);
    this.picks = new Int32Array(sides.length);
  }

  /** Reads a file other than the first into memory. */
  async load(file: number, { records, text }: MemberTable): Promise<void> {
    const { lookup, watch } = this;
    const side = this.sides[file]!;
    const add = (row: Row): void => {
      if (side.read(row) && lookup.add(file, side, row)) watch.held(side.key, row, text.path);
    };
    try {
      lookup.reserve(text);
      await records.forEachRow(add, () => lookup.checkSize(text.path), lookup.prefetcher(side.key));
    } catch (error) {
      const isOutOfMemory = error instanceof RangeError && /allocation failed/i.test(error.message);
      throw isOutOfMemory ? lookup.tooLarge(text.path, 'the memory that this process may have') : error;
    }
  }

  async stream({ records, text: { path } }: MemberTable): Promise<void> {
    const { kind, lookup, watch, writer, start, sides } = this;
    const side = sides[0]!;
    let hasRow = false;
    let hasPair = false;
    let leftOut = 0;
    const join = (row: Row): void => {
      if (!side.read(row)) return;
      const entry = lookup.find(side.key);
      const isComplete = kind === 'anti' ? entry !== NO_ENTRY : lookup.fileCount(entry) === sides.length - 1;
      hasRow = true;
      hasPair ||= entry !== NO_ENTRY;
      if (entry !== NO_ENTRY) watch.paired(side.key, row, path);
      if (!isComplete) watch.missed(side.key, row, path);
      if (kind === (isComplete ? 'anti' : 'inner')) leftOut++;
      else if (kind === 'anti') writer.record(records, row.bytes, row.start, row.end);
      else {
        start.length = 0;
        side.writeKey(row, start);
        side.writeOthers(row, start);
        this.writeCombinations(entry);
      }
    };
    await records.forEachRow(join, () => writer.afterBlock(), lookup.prefetcher(side.key));
    watch.finish(path);
    if (hasRow && !hasPair && kind === 'inner')
      this.reader.warn(path, 'none of its keys is in another file; check --on, and --csv');
    for (const { entry, writtenKey } of lookup.untaken()) {
      start.length = 0;
      lookup.write(writtenKey, start);
      start.append(side.blank);
      this.writeCombinations(entry);
    }
    for (const [file, { path }] of sides.entries()) {
      const count = file === 0 ? leftOut : lookup.countUntaken(file);
      if (count > 0) this.reader.omitted.set(path, `the output lacks ${count} of its rows; --join outer keeps all`);
    }
  }

  /** Writes every combination of the rows with this key, the last file's varying fastest. */
  private writeCombinations(entry: number): void {
    const { lookup, writer, start, sides, firsts, picks } = this;
    const { pending } = writer;
    lookup.take(entry, firsts);
    for (let file = 1; file < sides.length; file++) picks[file] = firsts[file]!;
    for (;;) {
      pending.append(start.bytes, 0, start.length);
      for (let file = 1; file < sides.length; file++) {
        if (picks[file] === NO_ROW) pending.append(sides[file]!.blank);
        else lookup.write(picks[file]!, pending);
      }
      writer.endLine();
      let file = sides.length - 1;
      for (; file > 0 && (picks[file] = lookup.next(picks[file]!)) === NO_ROW; file--) picks[file] = firsts[file]!;
      if (file === 0 || !writer.isWanted()) return;
    }
  }
}
