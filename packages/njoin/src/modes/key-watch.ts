import { detached, pathError, shown, type Path } from '@npaths/core/internal/paths';
import type { Reader } from '../reader.js';

const NOT_ASCII = /[^\0-\x7f]/;
// Enough to notice a habit of one file, without doubling the memory that --on needs.
const MAX_UNTIDY_KEYS = 10_000;

/** Notices keys that look the same to a person, but whose rows would silently fail to match. */
export class KeyWatch {
  private readonly firstOfKind: { utf8?: Path; legacy?: Path } = {};
  /** Held keys that are not in their tidy form, by that form. */
  private readonly untidy = new Map<string, string>();
  private hasWarned = false;

  constructor(private readonly reader: Reader) {}

  /** For each key that is held in memory. */
  hold(key: string, path: Path): void {
    this.checkEncoding(key, path);
    if (this.untidy.size < MAX_UNTIDY_KEYS && tidy(key) !== key) this.untidy.set(detached(tidy(key)), detached(key));
  }

  /** For each key that is looked up in what the other files hold. */
  seek(key: string, path: Path, files: readonly ReadonlyMap<string, unknown>[]): void {
    this.checkEncoding(key, path);
    const tidied = tidy(key);
    if (this.hasWarned || (tidied === key && !this.untidy.has(key))) return;
    const near = [tidied, this.untidy.get(tidied) ?? tidied].find((other) =>
      files.some((rows) => rows.has(other) && !rows.has(key)),
    );
    if (near === undefined) return;
    this.hasWarned = true;
    this.reader.warn(
      path,
      `the key ${shown(key)} does not match ${shown(near)}, which differs only in spaces or in the Unicode form of an accent; --join outer keeps such rows`,
    );
  }

  private checkEncoding(key: string, path: Path): void {
    if (!NOT_ASCII.test(key)) return;
    this.firstOfKind[key.isWellFormed() ? 'utf8' : 'legacy'] ??= path;
    const { utf8, legacy } = this.firstOfKind;
    if (utf8 === undefined || legacy === undefined || utf8 === legacy) return;
    throw pathError(
      legacy,
      `its keys are not UTF-8 but those of ${shown(utf8)} are; name its code page with --encoding`,
    );
  }
}

function tidy(key: string): string {
  return (NOT_ASCII.test(key) ? key.normalize() : key).trim();
}
