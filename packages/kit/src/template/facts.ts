import { lstatSync, statSync } from 'node:fs';
import { extensionStart, forSystem, getOrAdd, onPath, pathOf } from '@npaths/core/internal';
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
  const read = (): FileStats => {
    const path = forSystem(pathOf(entry));
    const stats = statSync(path, { throwIfNoEntry: false }) ?? lstatSync(path);
    return { size: stats.size, mtime: stats.mtimeMs, atime: stats.atimeMs, btime: stats.birthtimeMs };
  };
  return getOrAdd(factsOf(entry), STATS_FACT, () => onPath(pathOf(entry), read)) as FileStats;
}

/** The length of the stem of `name`, were the entry to have it. A folder has no extension. */
export function stemLength(entry: Entry, name: string = entry.name): number {
  const start = extensionStart(name);
  return start < name.length && entry.folder.hasSubfolder(entry.name) ? name.length : start;
}

export function factsOf(entry: Entry): Map<string, unknown> {
  return (entry.facts ??= new Map<string, unknown>());
}
