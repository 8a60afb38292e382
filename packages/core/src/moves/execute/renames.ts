import { lstatSync } from 'node:fs';
import { forSystem } from '../../paths/bytes.js';
import { errorCode } from '../../paths/errors.js';
import { lstatIfExists } from '../../paths/inspect.js';
import { groupBy } from '../../system/collections.js';
import { forEachConcurrently } from '../../system/concurrency.js';
import { exclusiveRename } from '../../system/exclusive-rename.js';
import { ensureFolder } from '../disk/folders.js';
import { continueRename, renameNoReplace } from '../disk/rename.js';
import { identify } from '../verify/identities.js';
import { oriented, pendingSteps, stepBefore } from '../plan/stage.js';
import { shareWithThread } from './second-thread.js';
import { markTaken, pathsOf, stepError, type StageRun, type StepPaths } from './stage-run.js';

const STEPS_PER_TICK = 64;

/** Takes every step that a rename can take now. Returns those that need a copy, at most one of each chain. */
export async function takeRenames(run: StageRun): Promise<number[]> {
  const pending = pendingSteps(run.stage, run.done, run.direction);
  const queues = run.stage.folders.size > 1 && run.jobs() > 1 ? byFolder(run, pending) : [pending];
  const renamer = new Renamer(run, queues.length > 1 ? run.jobs() : 1);
  const take = (queue: readonly number[]): Promise<void> => renamer.take(queue);
  if (queues.length > 1) await forEachConcurrently(queues, renamer.jobs, take);
  else await take(await shareWithThread(run, pending, take));
  return renamer.needCopy.sort((one, other) => one - other);
}

/** The kernel locks a folder for each rename, so only different folders gain from concurrency. Chains stay whole. */
function byFolder({ stage: { steps }, direction }: StageRun, pending: readonly number[]): number[][] {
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
    private readonly run: StageRun,
    readonly jobs: number,
  ) {}

  async take(queue: readonly number[]): Promise<void> {
    const { run } = this;
    const { stage, direction, done, paths } = run;
    const goal = direction === 'forward' ? 1 : 0;
    // Called here directly, as a promise for each of a million renames would cost a tenth more.
    const rename = this.jobs === 1 ? exclusiveRename() : undefined;
    const stepsPerTick = this.jobs === 1 ? STEPS_PER_TICK : 1;
    let taken = 0;
    try {
      for (let at = 0; at < queue.length && !this.hasFailed; at++) {
        const step = queue[at]!;
        const before = stepBefore(stage.steps, step, direction);
        if (before !== -1 && done[before] !== goal && !stage.skipped?.has(before)) continue;
        if (rename === undefined) await this.takeSlowly(step);
        else {
          const { fromFolder, fromName, toFolder, toName } = oriented(stage.steps[step]!, direction);
          try {
            rename(forSystem(paths.prefix(fromFolder) + fromName), forSystem(paths.prefix(toFolder) + toName));
            done[step] = goal;
          } catch (error) {
            await this.takeSlowly(step, error);
          }
        }
        if (done[step] === goal && ++taken % stepsPerTick === 0) await run.advance(stepsPerTick);
      }
    } catch (error) {
      this.hasFailed = true;
      throw error;
    }
  }

  /** `firstError` is given if the kernel's rename has been tried. */
  private async takeSlowly(step: number, firstError?: unknown): Promise<void> {
    const { run, jobs } = this;
    const paths = pathsOf(run, step);
    const { from, to, toDir } = paths;
    const options = { jobs, beforeLink: () => run.recorder.noteLink(step, run.direction) };
    try {
      const attempt = firstError ? continueRename(firstError, from, to, options) : renameNoReplace(from, to, options);
      await attempt.catch(async (error: unknown) => {
        const code = errorCode(error);
        if (code !== 'ENOENT' && code !== 'EEXIST') throw error;
        const hasSource = lstatIfExists(from) !== undefined;
        // An undo may find that the old folder has been deleted.
        if (hasSource && code === 'ENOENT' && ensureFolder(toDir || '.')) await renameNoReplace(from, to, options);
        else if (hasSource || !this.hasArrived(paths)) throw error;
      });
      markTaken(run, step);
    } catch (error) {
      if (errorCode(error) !== 'EXDEV') throw stepError(run, paths, error);
      this.needCopy.push(step);
    }
  }

  /** A share that repeats a request reports that the source is missing, though the first request moved it. */
  private hasArrived({ step, to }: StepPaths): boolean {
    const expected = this.run.stage.identities?.[step];
    const stats = expected ? lstatSync(forSystem(to), { bigint: true, throwIfNoEntry: false }) : undefined;
    return stats !== undefined && [true, false].some((byInode) => identify(stats, byInode) === expected);
  }
}
