// Whether a recovery would work on the disks and the files that the run worked on.
import type { Path } from '../../paths/bytes.js';
import { Problems } from '../../paths/errors.js';
import { statIfExists } from '../../paths/inspect.js';
import { asDir } from '../../paths/name.js';
import { findChangedSources } from '../check/identities.js';
import { compareFolder, isMounted, type Sameness } from '../check/volumes.js';
import type { KnownFolder } from '../journal/format.js';
import type { Run } from '../journal/parse.js';
import { isGoneOrEmpty } from '../journal/relocate.js';
import { edgeOf, foldersOf, hasSteps, pendingSteps, stepsOf, toPath, type Position, type Step } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';

/** The mount point of a volume that the run changes, and that is no longer there. */
export function findLostVolume(run: Run): Path | undefined {
  return run.places?.volumes.find((volume) => !isMounted(volume) && stillApplies(volume, run))?.path;
}

/** A folder in which the run has put files, if it has no trace of them and is not known to be the same folder. */
export function findLostTarget(run: Run, isDone: boolean): Path | undefined {
  const stage = isDone ? run.stages.at(-1)! : run.stages[run.stage]!;
  // The undo of a move reports each file that is missing.
  if (isDone && (!hasSteps(stage) || stage.kind === 'move')) return undefined;
  const hasTrace = (step: Step): boolean => statIfExists(isDone ? toPath(step) : step.toFolder) !== undefined;
  const check = (steps: readonly Step[], sameness: Sameness): Path | undefined =>
    sameness === 'same' || steps.some(hasTrace) ? undefined : steps[0]?.toFolder;
  if (run.places === undefined) return check(stepsOf(stage), 'unknown');
  for (const target of run.places.targets) {
    const sameness = compareFolder(target);
    const steps = stepsOf(stage).filter(({ toFolder }) => isAtOrBelow(toFolder, target.path));
    const isLost = (sameness === 'other' && isGoneOrEmpty(target.path)) || check(steps, sameness) !== undefined;
    if (isLost && stillApplies(target, run)) return target.path;
  }
  return undefined;
}

/** Not if the run itself moves the folder, or `--here` has taken the run out of it. */
function stillApplies({ path }: KnownFolder, { stages }: Run): boolean {
  const atOrAbove = new Set(selfAndAncestors(path));
  for (const touched of touchedPaths(stages)) if (atOrAbove.has(touched)) return false;
  return [...foldersOf(stages)].some((folder) => isAtOrBelow(folder, path));
}

function isAtOrBelow(folder: Path, top: Path): boolean {
  return asDir(folder).startsWith(asDir(top));
}

const HINT =
  'If another card or drive is there now, put the first one back. If not, --undo the run and start it again.';

/**
 * Refuses to resume with other files than the run's, which would get names that were made for those. Of a move,
 * `unknown` are the sources that it does not know. Some may have been saved anew, but not all.
 */
export async function checkSources(run: Run, start: Position, unknown: readonly Path[]): Promise<void> {
  const problems = new Problems();
  const report = (paths: readonly Path[]): void =>
    paths.forEach((path) => problems.add(path, 'is not the file that the run found there', HINT, 'NPATHS_CHANGED'));
  let isFirst = true;
  for (const [index, stage] of run.stages.entries()) {
    if (index < start.stage || !hasSteps(stage)) continue;
    const steps = pendingSteps(
      stage,
      (index === start.stage ? start : edgeOf(run.stages, index, false)).done,
      'forward',
    );
    if (stage.kind !== 'move') report(await findChangedSources(stage, steps));
    // Earlier formats did not record their sources, so those runs are resumed by name.
    else if (isFirst && run.places && steps.length > 0 && unknown.length >= steps.length) report(unknown);
    isFirst &&= steps.length === 0;
  }
  problems.throwIfAny();
}
