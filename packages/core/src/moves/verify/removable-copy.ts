import type { Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import { areAliases, identityOf, isSameFile } from '../../paths/identity.js';
import type { FileSystem } from '../../system/file-system.js';
import { findNotIn, findUnlike } from '../disk/compare.js';
import { listTree, listTreeIfExists, type Tree } from '../disk/tree.js';
import type { StepStage } from '../plan/stage.js';

// FAT keeps times in steps of 2 s, and exFAT of 10 ms. A driver may round only when it writes to the disk.
const COARSEST_TIME_NS = 2_000_000_000n;
const ROUNDED_TIME_NS = 10_000_000n;

/** Why the copy that this step made must stay. It may go only if it is unchanged and its source has the same bytes. */
export async function whyNotRemovable(
  stage: StepStage,
  { step, from, to }: { step: number; from: Path; to: Path },
  { fileSystem, readsBytes }: { fileSystem: FileSystem; readsBytes: boolean },
): Promise<string | undefined> {
  const [copy, source] = [await listTree(to, { fileSystem }), await listTreeIfExists(from, { fileSystem })];
  if (source === undefined) return `its source ${shown(from)} is gone, so it may be the last copy`;
  const [ours, theirs] = [copy.items[0]!.stats, source.items[0]!.stats];
  if (
    !ours.isSymbolicLink() &&
    !theirs.isSymbolicLink() &&
    isSameFile({ path: to, stats: ours }, { path: from, stats: theirs })
  ) {
    const isHardLink =
      ours.isFile() && ours.nlink > 1n && identityOf(ours) === identityOf(theirs) && !areAliases(to, from);
    return isHardLink ? undefined : `its source ${shown(from)} now leads to this very file`;
  }
  if (!hasRecordedTime(stage, step, copy)) return 'has changed since it was made';
  const unlike = readsBytes ? await findNotIn(copy, source, fileSystem) : findUnlike(copy, source);
  if (unlike === undefined) return undefined;
  return `${unlike === to ? 'is' : `holds ${shown(unlike)}, which is`} no longer the same as its source ${shown(from)}`;
}

function hasRecordedTime(stage: StepStage, step: number, copy: Tree): boolean {
  const { stats } = copy.items[0]!;
  // A folder is judged by what it holds, and a link by where it leads.
  if (!stats.isFile()) return true;
  const difference = stats.mtimeNs - BigInt(stage.copies?.get(step)?.at(-1)?.mtime ?? 0);
  const isRounded = stats.mtimeNs % ROUNDED_TIME_NS === 0n;
  return difference === 0n || (isRounded && difference <= COARSEST_TIME_NS && difference >= -COARSEST_TIME_NS);
}
