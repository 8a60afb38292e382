import { constants, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { fileSystemFor } from '../../system/file-system.js';
import { readAt, withBlock } from './blocks.js';
import { linkText, type Tree } from './tree.js';

/**
 * The first path in `part` that `whole` lacks, or has with other content. With none, `part` can go without loss.
 * `onBlock` lets a long comparison be interrupted.
 */
export async function findNotIn(
  part: Tree,
  whole: Tree,
  jobs: number = 1,
  onBlock?: () => Promise<void>,
): Promise<Path | undefined> {
  const unlike = findUnlike(part, whole);
  if (unlike !== undefined) return unlike;
  for (const { suffix, stats } of part.items) {
    const [one, other] = [part.path + suffix, whole.path + suffix];
    const isSame = stats.isSymbolicLink()
      ? linkText(one).equals(linkText(other))
      : stats.isDirectory() || stats.size === 0n || (await haveEqualBytes(one, other, jobs, onBlock));
    if (!isSame) return one;
  }
  return undefined;
}

export async function areEqualTrees(one: Tree, other: Tree, jobs: number = 1): Promise<boolean> {
  return one.items.length === other.items.length && (await findNotIn(one, other, jobs)) === undefined;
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

/** Compares all bytes, and stops at the first difference. */
async function haveEqualBytes(one: Path, other: Path, jobs: number, onBlock?: () => Promise<void>): Promise<boolean> {
  const disk = fileSystemFor(jobs);
  const withOpen = async (path: Path, use: (fd: number, block: Buffer) => Promise<boolean>): Promise<boolean> => {
    const fd = await disk.open(forSystem(path), constants.O_RDONLY | constants.O_NONBLOCK);
    return withBlock((block) => use(fd, block)).finally(() => disk.close(fd));
  };
  return withOpen(one, (ourFd, ours) =>
    withOpen(other, async (theirFd, theirs) => {
      for (let position = 0; ; position += ours.length) {
        const length = await readAt(disk, ourFd, ours, position);
        if ((await readAt(disk, theirFd, theirs, position)) !== length) return false;
        if (ours.compare(theirs, 0, length, 0, length) !== 0) return false;
        if (length < ours.length) return true;
        await onBlock?.();
      }
    }),
  );
}

function findMismatch(
  part: Tree,
  whole: Tree,
  matches: (ours: BigIntStats, theirs: BigIntStats) => boolean,
): Path | undefined {
  const bySuffix = new Map(whole.items.map(({ suffix, stats }) => [suffix, stats]));
  const item = part.items.find(({ suffix, stats }) => !bySuffix.has(suffix) || !matches(stats, bySuffix.get(suffix)!));
  return item && part.path + item.suffix;
}
