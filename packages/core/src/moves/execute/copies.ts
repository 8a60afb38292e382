import { shown, withPath } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { randomText } from '../../system/random.js';
import { renameToFreeName } from '../disk/rename.js';
import { temporaryName } from '../disk/hidden-names.js';
import { pendingSteps } from '../plan/stage.js';
import { whyNotRemovable } from '../verify/removable-copy.js';
import { markTaken, pathsOf, type StageRun } from './stage-run.js';
import { removeSpare } from './discard.js';
import { changedError, StagedCopies } from './staged-copies.js';

/** Takes the steps of `--copy` or `--link`. */
export async function makeCopies(run: StageRun): Promise<void> {
  const steps = pendingSteps(run.stage, run.done, 'forward');
  if (steps.length === 0) return;
  const staged = new StagedCopies(run);
  try {
    await staged.list(steps);
    await staged.write();
    await staged.checkAndRecord();
    await staged.publish(({ step }) => markTaken(run, step));
  } finally {
    await staged.discard();
  }
}

/** Takes them back. */
export async function removeCopies(run: StageRun): Promise<void> {
  const fileSystem = run.fileSystem();
  const tag = randomText(6);
  await fileSystem.forEach(pendingSteps(run.stage, run.done, 'backward'), async (step) => {
    const paths = pathsOf(run, step, 'forward');
    const hidden = paths.toDir + temporaryName(run.recorder.id, tag, step);
    try {
      const exists = statIfExists(paths.to) !== undefined;
      const reason = exists && (await whyNotRemovable(run.stage, paths, fileSystem));
      if (reason) throw changedError(`${shown(paths.to)}: ${reason}`);
      // A folder must go in one step, or a kill could leave half of it under its name.
      if (exists) await renameToFreeName(paths.to, hidden, fileSystem);
    } catch (error) {
      throw withPath(paths.to, error);
    }
    markTaken(run, step);
    await removeSpare(hidden, fileSystem, run.watcher);
    await run.advance(1);
  });
}
