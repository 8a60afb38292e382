import type { Path } from '../paths/bytes.js';
import { NpathsError, pathError, plural } from '../paths/errors.js';
import { once } from '../system/lazy.js';
import { platform } from './index.js';

const BYTES_PER_FOLDER = 600;
// Heap for one path apart from its text, as measured: in a list, and in a plan that has a source and a target.
const BYTES_PER_PATH = { listed: 110, planned: 400 };
const FNV_PRIME = 16_777_619;
const MIB = 2 ** 20;
// A plan holds the old name, the new one, and a key to look it up by.
const COPIES_OF_TEXT = 3;
const ALWAYS_FITS = 16 * MIB;
// The part of V8's limit that holds no lasting data: the young generation, and the program itself.
const HEAP_OVERHEAD = 56 * MIB;
// Under `ulimit -v`, buffers, garbage and the stacks of threads need room too.
const SHARE_OF_ADDRESS_SPACE = 0.55;

/** Refuses paths that would run out of memory, as V8 can then only abort. */
export function checkMemory(paths: readonly Path[], use: keyof typeof BYTES_PER_PATH): void {
  const textLength = paths.reduce((sum, path) => sum + path.length, 0);
  const forPaths = bytesForPaths(paths.length, textLength, use);
  const mayOverflow = (folders: number): boolean => !fits(forPaths + folders * BYTES_PER_FOLDER);
  // Counting the folders takes time, so two upper bounds are tried first.
  const folders =
    mayOverflow(textLength / 2) && mayOverflow(countSlashes(paths))
      ? countFolders(paths, room().bytes / BYTES_PER_FOLDER)
      : 0;
  refuseUnlessFits(paths.length, forPaths + folders * BYTES_PER_FOLDER);
}

/** The same for a list that is still being read, or whose folders are in memory already. */
export function checkMemorySoFar(
  pathCount: number,
  textLength: number,
  use: keyof typeof BYTES_PER_PATH = 'listed',
): void {
  refuseUnlessFits(pathCount, bytesForPaths(pathCount, textLength, use));
}

/** The same for a file of names that is still being read. */
export function checkMemoryForFile(path: Path, rowCount: number, textLength: number): void {
  if (fits(bytesForPaths(rowCount, textLength, 'planned'))) return;
  throw pathError(path, `is ${overTheLimit('use a part of it')}`);
}

function bytesForPaths(pathCount: number, textLength: number, use: keyof typeof BYTES_PER_PATH): number {
  return pathCount * BYTES_PER_PATH[use] + textLength * COPIES_OF_TEXT;
}

function refuseUnlessFits(pathCount: number, needed: number): void {
  if (!fits(4 * needed)) keepHeapSmall(pathCount);
  if (fits(needed)) return;
  throw new NpathsError(`the list (${plural(pathCount, 'path')} or more) is ${overTheLimit('pass it in batches')}`);
}

function overTheLimit(advice: string): string {
  const { bytes, remedy } = room();
  return `over the limit of ${Math.round(bytes / MIB)} MiB of memory that this process may use; ${advice}, or ${remedy}`;
}

function fits(needed: number): boolean {
  return needed <= ALWAYS_FITS || needed <= room().bytes;
}

function countSlashes(paths: readonly Path[]): number {
  let count = 0;
  for (const path of paths) for (let at = path.indexOf('/'); at !== -1; at = path.indexOf('/', at + 1)) count++;
  return count;
}

/** Tells folders apart by a hash of their paths, and stops once it is past `limit`. */
function countFolders(paths: readonly Path[], limit: number): number {
  const hashes = new Set<number>();
  for (const path of paths) {
    for (let at = 0, hash = 0; at < path.length; at++) {
      hash = Math.imul(hash ^ path.charCodeAt(at), FNV_PRIME);
      if (path[at] === '/') hashes.add(hash >> 1);
    }
    if (hashes.size > limit) break;
  }
  return hashes.size;
}

const room = once(() => {
  const heap = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit - HEAP_OVERHEAD;
  const bytes = Math.max(ALWAYS_FITS, Math.min(heap, platform.mappableBytes() * SHARE_OF_ADDRESS_SPACE));
  return { bytes, remedy: heap <= bytes ? 'raise --max-old-space-size in NODE_OPTIONS' : 'raise the ulimit' };
});

/** From this many files on, commands that stream their content would pass 150 MB on garbage alone. */
export const MANY_FILES = 5000;

/** Past this, frequent minor collections make a run quadratic: each takes time in proportion to the whole heap. */
const MOST_FILES_FOR_SMALL_NURSERY = 2_000_000;
const DEFAULT_GROWTH = 2;

const flags = new Map<string, number>();

/**
 * By default V8 lets garbage grow to several times the live data. Collecting sooner costs a little time, and is
 * worth it once a run holds very many paths.
 */
export function keepHeapSmall(files: number): void {
  setFlag('heap-growing-percent', 8);
  setFlag('semi-space-growth-factor', files <= MOST_FILES_FOR_SMALL_NURSERY ? 1 : DEFAULT_GROWTH);
}

function setFlag(name: string, value: number): void {
  if (flags.get(name) !== value) process.getBuiltinModule('node:v8').setFlagsFromString(`--${name}=${value}`);
  flags.set(name, value);
}
