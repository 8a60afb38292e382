import type { Path } from '../../paths/bytes.js';
import { missingCause, Problems, shown, withHint, withPath, type ErrorCode } from '../../paths/errors.js';
import { fileSystemAt } from '../../system/file-system.js';
import { isParkedName } from '../disk/hidden-names.js';
import {
  edgeOf,
  fromPath,
  hasSteps,
  inOrder,
  makesFolders,
  oriented,
  pendingSteps,
  stepBefore,
  toPath,
  type Direction,
  type FolderStage,
  type Position,
  type RelinkStage,
  type Stage,
  type Step,
  type StepStage,
} from '../plan/stage.js';
import { selfAndAncestors } from '../plan/trace.js';
import type { IdentityCheck } from './identities.js';
import { whyNotRemovable } from './removable-copy.js';
import { SimulatedDisk } from './simulated-disk.js';

export interface PreflightOptions {
  /** Second names of files, which will be gone by then. */
  readonly surplus?: readonly Path[];
  readonly identities?: IdentityCheck;
  /** Add the steps that cannot be taken to their stage's skipped ones, instead of refusing. */
  readonly skips?: boolean;
  /** A hint to add to an error that `skips` would avoid. */
  readonly skipHint?: string;
}

interface Obstacle {
  readonly path: Path;
  readonly reason: string;
  readonly code: ErrorCode;
  readonly hint?: string;
}

/**
 * Checks, without changing anything, that the steps from `start` on can still be taken on the disk as it is now.
 * Returns the paths that hold another file than the run knows, as after an editor has saved one anew.
 */
export async function preflight(
  stages: readonly Stage[],
  start: Position,
  direction: Direction,
  options: PreflightOptions = {},
): Promise<Path[]> {
  const ahead = inOrder([...stages.keys()], direction).filter((index) =>
    direction === 'forward' ? index >= start.stage : index <= start.stage,
  );
  for (;;) {
    const check = new Preflight(direction, options);
    for (const index of ahead) {
      const stage = stages[index]!;
      const { done } = index === start.stage ? start : edgeOf(stages, index, direction === 'backward');
      if (stage.kind === 'relink') check.relink(stage);
      else if (!hasSteps(stage)) check.changeFolders(stage);
      else if (stage.kind !== 'move' && direction === 'backward') await check.removeCopies(stage, done);
      else check.takeSteps(stage, done, index !== ahead.at(-1));
    }
    if (check.mustStartOver) continue;
    try {
      check.problems.throwIfAny();
    } catch (cause) {
      throw check.couldSkip && options.skipHint ? withHint(cause, options.skipHint) : cause;
    }
    return check.unknown;
  }
}

class Preflight {
  readonly problems = new Problems();
  readonly unknown: Path[] = [];
  /** A step that was already checked has had to be skipped after all. */
  mustStartOver = false;
  /** Whether `skips` would avoid one of the problems. */
  couldSkip = false;
  private readonly disk = new SimulatedDisk();
  /** For each hidden name, how to skip the step that parks a file under it. */
  private readonly parkingSteps = new Map<Path, () => void>();
  /** The paths to which a skipped step does not bring its file. If that is a folder, the steps inside it are skipped. */
  private readonly unreached = new Set<Path>();

  constructor(
    private readonly direction: Direction,
    private readonly options: PreflightOptions,
  ) {
    for (const path of options.surplus ?? []) this.disk.remove(this.disk.placeOf(path));
  }

  takeSteps(stage: StepStage, done: Uint8Array, hasLaterStage: boolean): void {
    const { direction, disk } = this;
    for (const index of stage.skipped ?? []) this.noteUnreached(oriented(stage.steps[index]!, direction));
    let previous = NaN;
    for (const index of pendingSteps(stage, done, direction)) {
      const step = oriented(stage.steps[index]!, direction);
      const obstacle = this.findObstacle(stage, index, step, stepBefore(stage.steps, index, direction) === previous);
      if (obstacle && this.skipOrReport(stage, index, obstacle)) continue;
      previous = index;
      // Only later stages read these changes, and a chain can be a million long.
      if (!hasLaterStage) continue;
      if (isParkedName(step.toName)) this.parkingSteps.set(step.toName, () => (stage.skipped ??= new Set()).add(index));
      disk.move(disk.placeOf(fromPath(step)), disk.placeOf(toPath(step)));
    }
    disk.endStage();
  }

  /** Copies are the last stage of their run, so nothing has changed yet and the real disk can be asked. */
  async removeCopies(stage: StepStage, done: Uint8Array): Promise<void> {
    const { disk } = this;
    const steps = pendingSteps(stage, done, 'backward')
      .reverse()
      .map((index) => {
        const { fromFolder, fromName, toFolder, toName } = stage.steps[index]!;
        const place = { folder: disk.folderAt(toFolder), name: toName };
        return { step: index, place, from: disk.spell(fromFolder, fromName), to: disk.spell(toFolder, toName) };
      })
      .filter(({ place }) => disk.holds(place));
    const fileSystem = fileSystemAt(stage.steps[0]!.fromFolder, stage.steps[0]!.toFolder);
    const reasons: (string | undefined)[] = [];
    await fileSystem.forEach(steps, async (paths, at) => {
      reasons[at] = await whyNotRemovable(stage, paths, fileSystem).catch(
        (error: NodeJS.ErrnoException) =>
          `cannot be compared with its source: ${withPath(error.path ?? paths.to, error).message}`,
      );
    });
    steps.forEach(({ step, place, to }, at) => {
      const reason = reasons[at];
      if (reason === undefined || !this.skipOrReport(stage, step, { path: to, reason, code: 'NPATHS_CHANGED' }))
        disk.remove(place);
    });
    disk.endStage();
  }

  /** A link that gets another text is a new file, which the run does not know by its number. */
  relink({ links }: RelinkStage): void {
    for (const { path } of links) this.disk.replace(this.disk.placeOf(path));
  }

  changeFolders(stage: FolderStage): void {
    const { disk } = this;
    for (const { path } of inOrder(stage.folders, this.direction)) {
      const place = disk.placeOf(path);
      if (!makesFolders(stage, this.direction)) disk.remove(place);
      else if (!disk.holds(place)) disk.makeFolder(place);
      else if (disk.enter(place).state === 'blocked')
        this.problems.add(path, 'already exists and is not a folder', undefined, 'NPATHS_CONFLICT');
    }
    disk.endStage();
  }

  private findObstacle(stage: StepStage, index: number, step: Step, isFreedByChain: boolean): Obstacle | undefined {
    const { disk } = this;
    const from = { folder: disk.folderAt(step.fromFolder), name: step.fromName };
    const to = { folder: disk.folderAt(step.toFolder), name: step.toName };
    const spelled = (): Path => disk.spell(step.fromFolder, step.fromName);
    if (!disk.holds(from) || this.isUnreached(step.fromFolder) || this.isUnreached(step.toFolder)) {
      const hint =
        stage.kind === 'move' ? 'Put back what is missing (an empty file will do), then try again.' : undefined;
      return { path: spelled(), reason: missingCause(spelled()), code: 'NPATHS_NOT_FOUND', hint };
    }
    if (to.folder.state === 'blocked')
      return { path: step.toFolder, reason: 'already exists and is not a folder', code: 'NPATHS_CONFLICT' };
    if (!isFreedByChain && disk.holds(to)) {
      const reason = `already exists, so ${shown(spelled())} cannot ${stage.kind === 'move' ? 'move' : 'be copied'} there`;
      const hint = 'Move away what is in the way, then try again.';
      return { path: disk.spell(step.toFolder, step.toName), reason, code: 'NPATHS_CONFLICT', hint };
    }
    if (stage.kind !== 'move' || !disk.isUnchanged(from)) return undefined;
    const verdict = this.options.identities?.judge(
      stage,
      index,
      this.direction === 'forward' ? 'backward' : 'forward',
      from,
    );
    if (verdict === 'unknown') this.unknown.push(spelled());
    if (verdict !== 'misplaced') return undefined;
    const hint = 'Give those files the names that the run gave them, then try again.';
    return {
      path: spelled(),
      reason: 'now holds a file that the run put somewhere else',
      code: 'NPATHS_CHANGED',
      hint,
    };
  }

  /** Returns whether the step is skipped. */
  private skipOrReport(stage: StepStage, index: number, { path, reason, hint, code }: Obstacle): boolean {
    const step = oriented(stage.steps[index]!, this.direction);
    const { skips } = this.options;
    // No file may stay under a hidden name, so the step that parks it is skipped too.
    const isParked = isParkedName(step.fromName) && code !== 'NPATHS_NOT_FOUND';
    const skipParking = this.parkingSteps.get(step.fromName);
    if (!skips || (isParked && !skipParking)) {
      this.problems.add(path, reason, hint, code);
      this.couldSkip ||= !skips;
      return false;
    }
    if (skipParking) {
      skipParking();
      this.mustStartOver = true;
    }
    (stage.skipped ??= new Set()).add(index);
    if (stage.kind === 'move') this.noteUnreached(step);
    return true;
  }

  private noteUnreached(step: Step): void {
    const { disk } = this;
    // A folder that was deleted is simply made again.
    if (disk.holds(disk.placeOf(fromPath(step))) || disk.holds(disk.placeOf(toPath(step))))
      this.unreached.add(toPath(step));
  }

  private isUnreached(folder: Path): boolean {
    return this.unreached.size > 0 && selfAndAncestors(folder).some((path) => this.unreached.has(path));
  }
}
