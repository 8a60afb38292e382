import { NO_ENTRY, RowKey, SPACE, TAB, type Row } from '@npaths/content';
import { pathError, shown, toBytes, type Path } from '@npaths/core/internal/paths';
import type { Reader } from '../read/reader.js';
import type { Lookup } from './lookup.js';

const NOT_ASCII = /[^\0-\x7f]/;
// Enough to notice a habit of one file, without doubling the memory that --on needs.
const MAX_UNTIDY_KEYS = 10_000;

/** Notices keys that pair, or fail to, where a person would not expect it. */
export class KeyWatch {
  private readonly firstOfKind: { utf8?: Path; legacy?: Path } = {};
  /** Held keys that are not in their tidy form, by that form. */
  private readonly untidy = new Map<string, string[]>();
  private hasWarnedOfMiss = false;
  private hasWarnedOfEmpty = false;

  constructor(
    private readonly reader: Reader,
    private readonly lookup: Lookup,
  ) {}

  /** For each different key that is held in memory. */
  held(key: RowKey, row: Row, path: Path): void {
    if (isPlain(key)) return;
    const values = this.readValues(key, row, path);
    const tidied = values.map(tidy).join();
    if (tidied !== values.join() && this.untidy.size < MAX_UNTIDY_KEYS) this.untidy.set(tidied, values);
  }

  /** For each key of the first file that another file has. */
  paired(key: RowKey, row: Row, path: Path): void {
    if (this.hasWarnedOfEmpty || !key.isEmpty()) return;
    this.hasWarnedOfEmpty = true;
    this.reader.warn(path, `the key on line ${row.line} is empty, and pairs with every empty key in the other files`);
  }

  /** For each key of the first file that another file lacks. */
  missed(key: RowKey, row: Row, path: Path): void {
    if (isPlain(key) && (this.hasWarnedOfMiss || this.untidy.size === 0)) return;
    const values = this.readValues(key, row, path);
    if (this.hasWarnedOfMiss) return;
    const tidied = values.map(tidy);
    const isTidyHeld = tidied.join() !== values.join() && this.find(tidied) !== NO_ENTRY;
    const near = isTidyHeld ? tidied : this.untidy.get(tidied.join());
    if (near !== undefined && near.join() !== values.join()) this.warnOfMiss(values, near, path);
  }

  /** After the first file: a held key may have gone unpaired while its tidy form paired with other rows. */
  finish(path: Path): void {
    for (const values of this.untidy.values()) {
      if (this.hasWarnedOfMiss) return;
      const tidied = values.map(tidy);
      if (this.lookup.isTaken(this.find(tidied)) && !this.lookup.isTaken(this.find(values)))
        this.warnOfMiss(tidied, values, path);
    }
  }

  private warnOfMiss(values: readonly string[], near: readonly string[], path: Path): void {
    this.hasWarnedOfMiss = true;
    this.reader.warn(
      path,
      `the key ${shown(values.join())} does not match ${shown(near.join())}, which differs only in spaces or in the Unicode form of an accent; --join outer keeps such rows`,
    );
  }

  private find(values: readonly string[]): number {
    const key = new RowKey([...values.keys()]);
    key.assign(values.map(toBytes));
    return this.lookup.find(key);
  }

  /** Refuses keys in two encodings, as they could never match. */
  private readValues({ columns }: RowKey, row: Row, path: Path): string[] {
    const values = columns.map((column) => row.text(column));
    for (const value of values)
      if (NOT_ASCII.test(value)) this.firstOfKind[value.isWellFormed() ? 'utf8' : 'legacy'] ??= path;
    const { utf8, legacy } = this.firstOfKind;
    if (utf8 === undefined || legacy === undefined || utf8 === legacy) return values;
    throw pathError(
      legacy,
      `its keys are not UTF-8 but those of ${shown(utf8)} are; name its code page with --encoding`,
    );
  }
}

/** Whether the key is ASCII with no blank at either end of a value, so that it needs no closer look. */
function isPlain({ bytes, start, end, columns }: RowKey): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at]!;
    if (byte >= 0x80) return false;
    if ((byte === SPACE || byte === TAB) && (at === start || at === end - 1 || columns.length > 1)) return false;
  }
  return true;
}

function tidy(value: string): string {
  return (NOT_ASCII.test(value) ? value.normalize() : value).trim();
}
