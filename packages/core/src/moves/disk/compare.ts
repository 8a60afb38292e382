import type { BigIntStats } from 'node:fs';
import { areAliases, isSurelySameFile, mayBeSameFile } from '../../files/identity.js';
import type { Path } from '../../paths/bytes.js';
import { readLink, statIfExists } from '../../paths/inspect.js';
import { haveSameBytes, withOpenFile, type OnBytes } from '../../system/content.js';
import { blockingFileSystem, type FileSystem } from '../../system/file-system.js';
import { comparedItems, type Tree } from './tree.js';

/** A tree that is to be deleted, and the one that has to hold all of it. */
export interface TreePair {
  readonly part: Tree;
  readonly whole: Tree;
}

/**
 * The first path in `part` that `whole` lacks, or has with other content. With none, `part` can go without loss.
 * `onBytes` lets a long comparison be interrupted.
 */
export async function findNotIn(
  part: Tree,
  whole: Tree,
  fileSystem: FileSystem = blockingFileSystem,
  onBytes?: OnBytes,
): Promise<Path | undefined> {
  const unlike = findUnlike(part, whole);
  if (unlike !== undefined) return unlike;
  for (const { suffix, stats } of comparedItems(part, whole.path)) {
    const [one, other] = [part.path + suffix, whole.path + suffix];
    const isSame = stats.isSymbolicLink()
      ? readLink(one) === readLink(other)
      : stats.isDirectory() || stats.size === 0n || (await haveSameContent(fileSystem, one, other, onBytes));
    if (!isSame) return one;
  }
  return undefined;
}

/** Like `findNotIn`, but it reads nothing if both trees are as they were when their bytes were seen to be equal. */
export async function findNoLongerIn(
  { part, whole }: TreePair,
  seenEqual: TreePair | undefined,
  fileSystem: FileSystem,
): Promise<Path | undefined> {
  // `part` may have been renamed since, which changes its ctime.
  const isAsSeen =
    seenEqual !== undefined &&
    findChanged(part, seenEqual.part, ['mtimeNs']) === undefined &&
    findChanged(whole, seenEqual.whole, ['mtimeNs', 'ctimeNs']) === undefined;
  return isAsSeen ? findUnlike(part, whole) : findNotIn(part, whole, fileSystem);
}

export async function areEqualTrees(
  one: Tree,
  other: Tree,
  fileSystem: FileSystem = blockingFileSystem,
): Promise<boolean> {
  const areAsMany = comparedItems(one, other.path).length === comparedItems(other, one.path).length;
  return areAsMany && (await findNotIn(one, other, fileSystem)) === undefined;
}

/** The first path in `part` that `whole` lacks, or has with another kind or size. It reads no content. */
export function findUnlike(part: Tree, whole: Tree): Path | undefined {
  return findMismatch(part, whole, (ours, theirs) => {
    if (ours.isFile()) return theirs.isFile() && ours.size === theirs.size;
    return (ours.isDirectory() && theirs.isDirectory()) || (ours.isSymbolicLink() && theirs.isSymbolicLink());
  });
}

/** The first path that is new in `now` or has changed since `before`, by these times. A folder's own do not count. */
export function findChanged(now: Tree, before: Tree, times: readonly ('mtimeNs' | 'ctimeNs')[]): Path | undefined {
  return findMismatch(now, before, (ours, theirs) =>
    ours.isDirectory()
      ? theirs.isDirectory()
      : ours.size === theirs.size && times.every((time) => ours[time] === theirs[time]),
  );
}

/** Whether the two are hard links of one file, as far as it matters: either can go, or stand for the other. */
export async function areLinked(one: Path, other: Path, fileSystem: FileSystem = blockingFileSystem): Promise<boolean> {
  const [ourStats, theirStats] = [statIfExists(one), statIfExists(other)];
  if (!ourStats?.isFile() || !theirStats?.isFile() || ourStats.nlink < 2n || theirStats.nlink < 2n) return false;
  const ours = { path: one, stats: ourStats };
  const theirs = { path: other, stats: theirStats };
  if (!mayBeSameFile(ours, theirs) || areAliases(one, other)) return false;
  return isSurelySameFile(ours, theirs) || haveSameContent(fileSystem, one, other);
}

export function haveSameContent(fileSystem: FileSystem, one: Path, other: Path, onBytes?: OnBytes): Promise<boolean> {
  return withOpenFile(fileSystem, { path: one }, (ours) =>
    withOpenFile(fileSystem, { path: other }, (theirs) => haveSameBytes(fileSystem, ours, theirs, onBytes)),
  );
}

function findMismatch(
  part: Tree,
  whole: Tree,
  matches: (ours: BigIntStats, theirs: BigIntStats) => boolean,
): Path | undefined {
  const bySuffix = new Map(whole.items.map(({ suffix, stats }) => [suffix, stats]));
  const item = comparedItems(part, whole.path).find(
    ({ suffix, stats }) => !bySuffix.has(suffix) || !matches(stats, bySuffix.get(suffix)!),
  );
  return item && part.path + item.suffix;
}
