import { ByteBuffer, NO_ENTRY, type Row } from '@npaths/content';
import type { Path } from '@npaths/core/internal';
import type { Options } from '../cli.js';
import type { InputTable } from '../read/table.js';
import type { TextWriter } from '../write/writer.js';
import { Lookup, NO_ROW } from './lookup.js';
import type { Side } from './side.js';

type Kind = NonNullable<Options['join']>;

/** Pairs the rows of the first file with those of the others, and writes the result. */
export class Joiner {
  private readonly lookup: Lookup;
  /** The key and the first file's other fields. */
  private readonly start = new ByteBuffer();
  /** For each file, its first row with the current key, and the one that is being written. */
  private readonly firsts: Int32Array;
  private readonly picks: Int32Array;

  constructor(
    private readonly kind: Kind,
    private readonly sides: readonly Side[],
    private readonly writer: TextWriter,
    private readonly omitted: Map<Path, string>,
  ) {
    this.lookup = new Lookup(
      kind === 'anti' ? 'keys' : kind === 'outer' ? 'rows and written keys' : 'rows',
      sides.length,
    );
    this.firsts = new Int32Array(sides.length);
    this.picks = new Int32Array(sides.length);
  }

  /** Reads a file other than the first into memory. */
  load(file: number, { records, text }: InputTable): Promise<void> {
    const { lookup } = this;
    const side = this.sides[file]!;
    const add = (row: Row): void => {
      if (side.read(row)) lookup.add(file, side, row);
    };
    return lookup.within(text.path, (check) => records.forEachRow(add, check));
  }

  async stream({ records }: InputTable): Promise<void> {
    const { kind, lookup, writer, start, sides } = this;
    const side = sides[0]!;
    let leftOut = 0;
    const join = (row: Row): void => {
      if (!side.read(row)) return;
      const entry = lookup.find(side.key);
      const isComplete = kind === 'anti' ? entry !== NO_ENTRY : lookup.fileCount(entry) === sides.length - 1;
      if (kind === (isComplete ? 'anti' : 'inner')) leftOut++;
      else if (kind === 'anti') writer.record(records, row.bytes, row.start, row.end);
      else {
        start.length = 0;
        side.writeKey(row, start);
        side.writeOthers(row, start);
        this.writeCombinations(entry);
      }
    };
    await records.forEachRow(join, () => writer.afterBlock());
    for (const { entry, writtenKey } of lookup.untaken()) {
      start.length = 0;
      lookup.write(writtenKey, start);
      start.append(side.blank);
      this.writeCombinations(entry);
    }
    for (const [file, { path }] of sides.entries()) {
      const count = file === 0 ? leftOut : lookup.countUntaken(file);
      if (count > 0) this.omitted.set(path, `the output lacks ${count} of its rows; --join outer keeps all`);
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
