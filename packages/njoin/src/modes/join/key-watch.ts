import { NO_ENTRY, RowKey, SPACE, TAB, type Row } from '@npaths/core/internal/content';
import { pathError, shown, toBytes, type Path } from '@npaths/core/internal/paths';
import type { Reader } from '../../reader.js';
import type { Lookup } from './lookup.js';

const NOT_ASCII = /[^\0-\x7f]/;
// Enough to notice a habit of one file, without doubling the memory that --on needs.
const MAX_UNTIDY_KEYS = 10_000;

/** Notices keys that pair, or fail to, where a person would not expect it. */
export class KeyWatch {
  private readonly firstOfKind: { utf8?: Path; legacy?: Path } = {};
  /** Held keys that are not in their tidy form, by that form. */
  private readonly untidy = new Map<string, string>();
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
    const [text, tidied] = [values.join(), values.map(tidy).join()];
    if (tidied !== text && this.untidy.size < MAX_UNTIDY_KEYS) this.untidy.set(tidied, text);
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
    const text = values.join();
    const near = tidied.join() !== text && this.isHeld(key, tidied) ? tidied.join() : this.untidy.get(tidied.join());
    if (near === undefined || near === text) return;
    this.hasWarnedOfMiss = true;
    this.reader.warn(
      path,
      `the key ${shown(text)} does not match ${shown(near)}, which differs only in spaces or in the Unicode form of an accent; --join outer keeps such rows`,
    );
  }

  private isHeld({ columns }: RowKey, values: readonly string[]): boolean {
    const key = new RowKey(columns);
    key.assign(values.map(toBytes));
    return this.lookup.find(key) !== NO_ENTRY;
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
