import { detached, type Path } from '@npaths/core/paths/bytes.js';
import { pathError, shown } from '@npaths/core/paths/failure.js';

export interface Lookup {
  readonly blank: string;
  add(key: string, rest: string): void;
}

const MAX_BYTES = 2 ** 30;
const HEAP_SHARE = 0.4;
// What the heap holds for a row besides its text: string headers, a map entry and an array.
const BYTES_PER_ROW = 160;

/** The rows of all files but the first, by key, within a limit on memory. */
export class Lookups {
  readonly all: Lookup[] = [];
  private readonly rows: Map<string, string[]>[] = [];
  private readonly taken = new Set<string>();
  private readonly firstKeyOfKind: { utf8?: Path; legacy?: Path } = {};
  private readonly limit = Math.min(
    MAX_BYTES,
    process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit * HEAP_SHARE,
  );
  private size = 0;

  add(path: Path, blank: string): Lookup {
    const rows = new Map<string, string[]>();
    const add = (key: string, rest: string): void => {
      this.checkEncoding(key, path);
      this.size += BYTES_PER_ROW + 2 * (key.length + rest.length);
      if (this.size > this.limit) {
        const limit = `${Math.round(this.limit / 2 ** 20)} MiB`;
        throw pathError(
          path,
          `--on holds all files but the first in memory, and they pass its limit of ${limit}; put the largest file first`,
        );
      }
      const known = rows.get(key);
      if (known) known.push(rest);
      else rows.set(detached(key), [rest]);
    };
    this.rows.push(rows);
    this.all.push({ blank, add });
    return this.all.at(-1)!;
  }

  /** What each file has for this key. */
  take(key: string, path: Path): (string[] | undefined)[] {
    this.checkEncoding(key, path);
    const found = this.rows.map((rows) => rows.get(key));
    if (found.some(Boolean) && !this.taken.has(key)) this.taken.add(detached(key));
    return found;
  }

  /** The keys that nobody has asked for, in order of appearance. */
  *untaken(): Generator<string> {
    for (const rows of this.rows) for (const key of rows.keys()) if (!this.taken.has(key)) yield key;
  }

  /** The same word in two encodings would silently fail to match. */
  private checkEncoding(key: string, path: Path): void {
    if (!/[^\0-\x7f]/.test(key)) return;
    this.firstKeyOfKind[key.isWellFormed() ? 'utf8' : 'legacy'] ??= path;
    const { utf8, legacy } = this.firstKeyOfKind;
    if (utf8 === undefined || legacy === undefined || utf8 === legacy) return;
    throw pathError(
      legacy,
      `its keys are not UTF-8 but those of ${shown(utf8)} are; name its code page with --encoding`,
    );
  }
}
