import { detached, pathError, type Path } from '@npaths/core/internal/paths';
import type { Reader } from '../reader.js';
import { KeyWatch } from './key-watch.js';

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
  private readonly watch: KeyWatch;
  private readonly limit = Math.min(
    MAX_BYTES,
    process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit * HEAP_SHARE,
  );
  private size = 0;

  constructor(reader: Reader) {
    this.watch = new KeyWatch(reader);
  }

  add(path: Path, blank: string): Lookup {
    const rows = new Map<string, string[]>();
    const add = (key: string, rest: string): void => {
      this.watch.hold(key, path);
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
    const found = this.rows.map((rows) => rows.get(key));
    this.watch.seek(key, path, this.rows);
    if (found.some(Boolean) && !this.taken.has(key)) this.taken.add(detached(key));
    return found;
  }

  /** The keys that nobody has asked for, in order of appearance. */
  *untaken(): Generator<string> {
    for (const rows of this.rows) for (const key of rows.keys()) if (!this.taken.has(key)) yield key;
  }
}
