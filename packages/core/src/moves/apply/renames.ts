import { errorCode } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { groupBy } from '../../system/collections.js';
import { blockingFileSystem, type FileSystem } from '../../system/file-system.js';
import { identify } from '../check/identities.js';
import { ensureFolder } from '../disk/folders.js';
import { renameNoReplace } from '../disk/rename.js';
import { pendingSteps, stepBefore } from '../plan/stage.js';
import { markTaken, pathsOf, stepError, type StageWork, type StepPaths } from './stage-work.js';

/** Takes every step that a rename can take now. Returns those that need a copy, at most one of each chain. */
export async function takeRenames(work: StageWork): Promise<number[]> {
  const pending = pendingSteps(work.stage, work.done, work.direction);
  const queues = work.stage.folders.size > 1 && work.fileSystem().jobs > 1 ? byFolder(work, pending) : [pending];
  const fileSystem = queues.length > 1 ? work.fileSystem() : blockingFileSystem;
  const renamer = new Renamer(work, fileSystem);
  await fileSystem.forEach(queues, (queue) => renamer.take(queue));
  return renamer.needCopy.sort((one, other) => one - other);
}

/** The kernel locks a folder for each rename, so only different folders gain from concurrency. Chains stay whole. */
function byFolder({ stage: { steps }, direction }: StageWork, pending: readonly number[]): number[][] {
  let previous = NaN;
  let folder = '';
  const queues = groupBy(pending, (step) => {
    if (stepBefore(steps, step, direction) !== previous) folder = steps[step]!.fromFolder;
    previous = step;
    return folder;
  });
  return [...queues.values()];
}

class Renamer {
  readonly needCopy: number[] = [];
  private hasFailed = false;

  constructor(
    private readonly work: StageWork,
    private readonly fileSystem: FileSystem,
  ) {}

  async take(queue: readonly number[]): Promise<void> {
    const { work } = this;
    const { stage, direction, done } = work;
    const goal = direction === 'forward' ? 1 : 0;
    try {
      for (const step of queue) {
        if (this.hasFailed) return;
        const before = stepBefore(stage.steps, step, direction);
        if (before !== -1 && done[before] !== goal && !stage.skipped?.has(before)) continue;
        await this.takeStep(step);
        if (done[step] === goal) await work.advance(1);
      }
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  private async takeStep(step: number): Promise<void> {
    const { work, fileSystem } = this;
    const paths = pathsOf(work, step);
    const { from, to, toDir } = paths;
    const options = { fileSystem, beforeLink: () => work.recorder.noteLink(step, work.direction) };
    try {
      await renameNoReplace(from, to, options).catch(async (error: unknown) => {
        const code = errorCode(error);
        if (code !== 'ENOENT' && code !== 'EEXIST') throw error;
        const hasSource = statIfExists(from) !== undefined;
        // An undo may find that the old folder has been deleted.
        if (hasSource && code === 'ENOENT' && ensureFolder(toDir || '.')) await renameNoReplace(from, to, options);
        else if (hasSource || !this.hasArrived(paths)) throw error;
      });
      markTaken(work, step);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw stepError(work, paths, error);
      this.needCopy.push(step);
    }
  }

  /** A share that repeats a request reports that the source is missing, though the first request moved it. */
  private hasArrived({ step, to }: StepPaths): boolean {
    const expected = this.work.stage.identities?.[step];
    const stats = expected ? statIfExists(to) : undefined;
    return stats !== undefined && [true, false].some((byInode) => identify(stats, byInode) === expected);
  }
}
