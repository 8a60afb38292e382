import { accessSync, constants } from 'node:fs';
import { forSystem } from '../../paths/bytes.js';
import { causeOf, errorCode, shown } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { syncFolders } from '../../platform/sync.js';
import type { FileSystem } from '../../system/file-system.js';
import { areEqualTrees, findUnlike } from '../disk/compare.js';
import { setAsideName } from '../disk/hidden-names.js';
import { HalfMovedError, renameToFreeName } from '../disk/rename.js';
import { listTreeIfExists, removeTree, type Tree } from '../disk/tree.js';
import type { SetAsideSources } from './set-aside.js';
import { markTaken, type StageWork } from './stage-work.js';
import { changedError, StagedCopies, type StagedCopy } from './staged-copies.js';

/**
 * Takes steps that no rename can take. The sources stay in place until all are copied, synced, checked and named.
 * They are then set aside under hidden names, so that a rollback can give back the very same files.
 */
export async function moveAcrossDevices(
  work: StageWork,
  steps: readonly number[],
  setAside: SetAsideSources,
): Promise<void> {
  const staged = new StagedCopies(work);
  const { copies, fileSystem } = staged;
  const taken = new Set<StagedCopy>();
  try {
    await staged.list(steps);
    await staged.forEach(copies, async (copy) => {
      checkRemovable(copy.source);
      await useOriginalIfEqual(work, copy);
    });
    await staged.write();
    await staged.checkAndRecord();
    await staged.publish();
    await syncFolders(new Set(copies.map(({ toDir }) => toDir)), fileSystem);
    const nameFor = (step: number): string => setAsideName(work.recorder.id, staged.tag, step);
    await staged.forEach(copies, async ({ step, source, to }) => {
      const published = await staged.listTree(to);
      const unlike = findUnlike(source, published);
      if (unlike !== undefined) throw changedError(`the copy of ${shown(unlike)} differs from it`);
      await staged.checkUnchanged(source, ['mtimeNs']);
      setAside.noteEqual(nameFor(step), { part: source, whole: published });
    });
    await staged.forEach(copies, async (copy) => {
      await freeName(copy.from, copy.fromDir + nameFor(copy.step), fileSystem);
      taken.add(copy);
      markTaken(work, copy.step);
    });
  } catch (error) {
    await unpublish(
      work,
      copies.filter((copy) => copy.isPublished && !taken.has(copy)),
    );
    throw error;
  } finally {
    await staged.discard();
  }
}

/** Frees the name of a source whose copy is whole. */
export async function freeName(source: string, hidden: string, fileSystem?: FileSystem): Promise<void> {
  try {
    await renameToFreeName(source, hidden, fileSystem);
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    // overlayfs renames no folder of a lower layer, not even within its parent.
    await removeTree(source, fileSystem).catch((cause: unknown) => {
      throw new HalfMovedError(causeOf(cause));
    });
  }
}

/** On the way back, the file that was set aside on the way there may still be waiting. */
async function useOriginalIfEqual({ stage, direction, recorder }: StageWork, copy: StagedCopy): Promise<void> {
  const wayThere = stage.copies?.get(copy.step)?.findLast((record) => record.direction !== direction);
  const original =
    wayThere &&
    (await listTreeIfExists(copy.toDir + setAsideName(recorder.id, wayThere.tag, copy.step), { runId: recorder.id }));
  if (original && (await areEqualTrees(original, copy.source)))
    Object.assign(copy, { hidden: original.path, isOriginal: true });
}

/** Hides the copies whose sources are still in place, so that each file has one name again. */
async function unpublish(work: StageWork, copies: readonly StagedCopy[]): Promise<void> {
  try {
    for (const copy of work.health.isHalfMoved ? [] : copies) {
      // If the source was deleted meanwhile, this is the only copy, and it must stay.
      if (statIfExists(copy.from) === undefined) markTaken(work, copy.step);
      else if (copy.isOriginal) work.health.isHalfMoved = true;
      else {
        await renameToFreeName(copy.to, copy.hidden);
        copy.isPublished = false;
      }
    }
  } catch {
    work.health.isHalfMoved = true;
  }
}

function checkRemovable({ path, items }: Tree): void {
  for (const { suffix, stats } of items) {
    if (!stats.isDirectory()) continue;
    if (stats.dev !== items[0]!.stats.dev)
      throw new Error(`${shown(path + suffix)} is another filesystem, mounted inside it`);
    if (Number(stats.uid) !== process.geteuid?.()) accessSync(forSystem(path + suffix), constants.W_OK);
  }
}
