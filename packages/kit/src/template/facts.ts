import { fstatSync, lstatSync, statSync, type BigIntStats, type Stats } from 'node:fs';
import {
  extensionStart,
  forEachBlock,
  forSystem,
  getOrAdd,
  loadCrypto,
  onPath,
  pathOf,
  READ_FLAGS,
  withFile,
} from '@npaths/core/internal';
import type { Entry } from './context.js';

export interface FileStats {
  readonly size: number;
  readonly mtime: number;
  readonly atime: number;
  readonly btime: number;
}

export const STATS_FACT = 'stats';
/** Starts the facts that a test of `Selection` has found. */
export const FOUND_FACT = 'found by';
export const PARTNERS_FACT = `${FOUND_FACT} with`;
export const GREP_FACT = `${FOUND_FACT} grep`;

/** Of the file that a link leads to, or of the link itself if it leads nowhere. */
export function statsOf(entry: Entry): FileStats {
  return remember(entry, STATS_FACT, () => {
    const path = forSystem(pathOf(entry));
    const stats = statSync(path, { throwIfNoEntry: false }) ?? lstatSync(path);
    return { size: stats.size, mtime: stats.mtimeMs, atime: stats.atimeMs, btime: stats.birthtimeMs };
  });
}

export function digestOf(entry: Entry, algorithm: string): string {
  return remember(entry, algorithm, () => {
    const hash = loadCrypto().createHash(algorithm);
    withFile(pathOf(entry), READ_FLAGS, (fd) => {
      checkRegularFile(fstatSync(fd));
      forEachBlock(fd, (bytes) => hash.update(bytes));
    });
    return hash.digest('hex');
  });
}

/** Call `loadLineCounts` first. */
export function linesOf(entry: Entry): number {
  const count = factsOf(entry).get('lines');
  if (typeof count !== 'number') throw count;
  return count;
}

/** The length of the stem of `name`, were the entry to have it. A folder has no extension. */
export function stemLength(entry: Entry, name: string = entry.name): number {
  const start = extensionStart(name);
  return start < name.length && entry.folder.hasSubfolder(entry.name) ? name.length : start;
}

export function factsOf(entry: Entry): Map<string, unknown> {
  return (entry.facts ??= new Map<string, unknown>());
}

export function checkRegularFile(stats: Stats | BigIntStats): void {
  if (!stats.isFile())
    throw new Error(stats.isDirectory() ? 'is a folder, so it has no content' : 'is not a regular file');
}

function remember<T>(entry: Entry, fact: string, read: () => T): T {
  return getOrAdd(factsOf(entry), fact, () => onPath(pathOf(entry), read)) as T;
}
