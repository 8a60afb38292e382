import { shown, withPath } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { randomText } from '../../system/random.js';
import { whyNotRemovable } from '../check/removable-copy.js';
import { temporaryName } from '../disk/hidden-names.js';
import { renameToFreeName } from '../disk/rename.js';
import { pendingSteps } from '../plan/stage.js';
import { removeSpare } from './discard.js';
import { markTaken, pathsOf, type StageWork } from './stage-work.js';
import { changedError, StagedCopies } from './staged-copies.js';

/** Takes the steps of `--copy` or `--link`. */
export async function makeCopies(work: StageWork): Promise<void> {
  const steps = pendingSteps(work.stage, work.done, 'forward');
  if (steps.length === 0) return;
  const staged = new StagedCopies(work);
  try {
    await staged.list(steps);
    await staged.write();
    await staged.checkAndRecord();
    await staged.publish(({ step }) => markTaken(work, step));
  } finally {
    await staged.discard();
  }
}

/** Takes them back. */
export async function removeCopies(work: StageWork): Promise<void> {
  const fileSystem = work.fileSystem();
  const tag = randomText(6);
  await fileSystem.forEach(pendingSteps(work.stage, work.done, 'backward'), async (step) => {
    const paths = pathsOf(work, step, 'forward');
    const hidden = paths.toDir + temporaryName(work.recorder.id, tag, step);
    try {
      const exists = statIfExists(paths.to) !== undefined;
      const reason = exists && (await whyNotRemovable(work.stage, paths, fileSystem));
      if (reason) throw changedError(`${shown(paths.to)}: ${reason}`);
      // A folder must go in one step, or a kill could leave half of it under its name.
      if (exists) await renameToFreeName(paths.to, hidden, fileSystem);
    } catch (error) {
      throw withPath(paths.to, error);
    }
    markTaken(work, step);
    await removeSpare(hidden, fileSystem, work.watcher);
    await work.advance(1);
  });
}
