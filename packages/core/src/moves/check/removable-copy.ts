import { mayBeSameFile } from '../../files/identity.js';
import type { Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import type { FileSystem } from '../../system/file-system.js';
import { areLinked, findNoLongerIn, type TreePair } from '../disk/compare.js';
import { listTree, listTreeIfExists, type Tree } from '../disk/tree.js';
import type { CopyRecord, StepStage } from '../plan/stage.js';

// FAT keeps times in steps of 2 s, and exFAT of 10 ms. A driver may round only when it writes to the disk.
const COARSEST_TIME_NS = 2_000_000_000n;
const ROUNDED_TIME_NS = 10_000_000n;

const seenEqual = new WeakMap<CopyRecord, TreePair>();

/** Spares a second reading, when a rollback follows the copy or an undo follows its check. */
export function noteEqual(record: CopyRecord, copyAndSource: TreePair): void {
  seenEqual.set(record, copyAndSource);
}

/** Why the copy that this step made must stay. It may go only if it is unchanged and its source has the same bytes. */
export async function whyNotRemovable(
  stage: StepStage,
  { step, from, to }: { step: number; from: Path; to: Path },
  fileSystem: FileSystem,
): Promise<string | undefined> {
  const [copy, source] = [await listTree(to, { fileSystem }), await listTreeIfExists(from, { fileSystem })];
  if (source === undefined) return `its source ${shown(from)} is gone, so it may be the last copy`;
  const [ours, theirs] = [copy.items[0]!.stats, source.items[0]!.stats];
  if (await areLinked(to, from, fileSystem)) return undefined;
  const areFiles = !ours.isSymbolicLink() && !theirs.isSymbolicLink();
  if (areFiles && mayBeSameFile({ path: to, stats: ours }, { path: from, stats: theirs }))
    return `its source ${shown(from)} may now lead to this very file`;
  const record = stage.copies?.get(step)?.at(-1);
  if (record === undefined || !hasRecordedTime(copy, record)) return 'has changed since it was made';
  const pair = { part: copy, whole: source };
  const unlike = await findNoLongerIn(pair, seenEqual.get(record), fileSystem);
  if (unlike === undefined) noteEqual(record, pair);
  if (unlike === undefined) return undefined;
  return `${unlike === to ? 'is' : `holds ${shown(unlike)}, which is`} no longer the same as its source ${shown(from)}`;
}

function hasRecordedTime(copy: Tree, { mtime }: CopyRecord): boolean {
  const { stats } = copy.items[0]!;
  // A folder is judged by what it holds, and a link by where it leads.
  if (!stats.isFile()) return true;
  const difference = stats.mtimeNs - BigInt(mtime);
  const isRounded = stats.mtimeNs % ROUNDED_TIME_NS === 0n;
  return difference === 0n || (isRounded && difference <= COARSEST_TIME_NS && difference >= -COARSEST_TIME_NS);
}
