// Whether a recovery would work on the disks that the run worked on.
import type { Path } from '../../paths/bytes.js';
import { statIfExists } from '../../paths/inspect.js';
import { asDir } from '../../paths/name.js';
import type { KnownFolder } from '../journal/format.js';
import type { Run } from '../journal/parse.js';
import { isGoneOrEmpty } from '../journal/relocate.js';
import { foldersOf, hasSteps, stepsOf, toPath, type Step } from '../plan/stage.js';
import { selfAndAncestors, touchedPaths } from '../plan/trace.js';
import { compareFolder, isMounted, type Likeness } from '../verify/places.js';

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
  const check = (steps: readonly Step[], likeness: Likeness): Path | undefined =>
    likeness === 'same' || steps.some(hasTrace) ? undefined : steps[0]?.toFolder;
  if (run.places === undefined) return check(stepsOf(stage), 'unknown');
  for (const target of run.places.targets) {
    const likeness = compareFolder(target);
    const steps = stepsOf(stage).filter(({ toFolder }) => isAtOrBelow(toFolder, target.path));
    const isLost = (likeness === 'other' && isGoneOrEmpty(target.path)) || check(steps, likeness) !== undefined;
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
