import { isSurelySameFile } from '../../files/identity.js';
import type { Path } from '../../paths/bytes.js';
import { readLink } from '../../paths/inspect.js';
import { withBlock } from '../../system/blocks.js';
import { readAt, withOpenFile, type OpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { comparedItems, listTreeIfExists, type Tree, type TreeItem } from './tree.js';

const SECTOR_BYTES = 512;

/** Whether a copy, which may have been cut off, holds nothing that one of these paths does not hold too. */
export async function isPartOfAny(copy: Path, paths: readonly Path[], fileSystem: FileSystem): Promise<boolean> {
  const part = await listTreeIfExists(copy, { fileSystem });
  const items = part ? comparedItems(part, copy) : [];
  const filled = items.filter(({ stats }) => !stats.isDirectory() && !(stats.isFile() && stats.size === 0n));
  if (filled.length === 0) return true;
  for (const path of paths) {
    const whole = await listTreeIfExists(path, { fileSystem });
    if (whole && (await isPartOf({ path: copy, items: filled }, whole, fileSystem))) return true;
  }
  return false;
}

async function isPartOf(part: Tree, whole: Tree, fileSystem: FileSystem): Promise<boolean> {
  const bySuffix = new Map(whole.items.map((item) => [item.suffix, item]));
  const isInWhole = async ({ suffix, stats }: TreeItem): Promise<boolean> => {
    const ours = { path: part.path + suffix, stats };
    const other = bySuffix.get(suffix)?.stats;
    if (other === undefined) return false;
    const theirs = { path: whole.path + suffix, stats: other };
    if (stats.isSymbolicLink()) return other.isSymbolicLink() && readLink(ours.path) === readLink(theirs.path);
    if (!stats.isFile() || !other.isFile() || stats.size > other.size) return false;
    if (stats.nlink > 1n && isSurelySameFile(ours, theirs)) return true;
    return withOpenFile(fileSystem, { path: ours.path }, (one) =>
      withOpenFile(fileSystem, { path: theirs.path }, (another) => isStartOf(one, another, fileSystem)),
    );
  };
  for (const item of part.items) if (!(await isInWhole(item))) return false;
  return true;
}

function isStartOf(part: OpenFile, whole: OpenFile, fileSystem: FileSystem): Promise<boolean> {
  return withBlock((ours) =>
    withBlock(async (theirs) => {
      for (let position = 0; ; position += ours.length) {
        const length = await readAt(fileSystem, part, ours, position);
        if ((await readAt(fileSystem, whole, theirs, position)) < length) return false;
        if (!isEqualOrUnwritten(ours.subarray(0, length), theirs.subarray(0, length))) return false;
        if (length < ours.length) return true;
      }
    }),
  );
}

/** After a power cut, the sectors that never reached the disk read as zeros. */
function isEqualOrUnwritten(ours: Buffer, theirs: Buffer): boolean {
  if (ours.equals(theirs)) return true;
  for (let at = 0; at < ours.length; at += SECTOR_BYTES) {
    const sector = ours.subarray(at, at + SECTOR_BYTES);
    if (!sector.equals(theirs.subarray(at, at + SECTOR_BYTES)) && sector.some((byte) => byte !== 0)) return false;
  }
  return true;
}
