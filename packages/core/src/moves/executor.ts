import type { Path } from '../paths/bytes.js';
import { causeOf, errorCode, NpathsError, onPath, shown } from '../paths/errors.js';
import { prefixFrom } from '../paths/folder.js';
import { lstatIfExists, realPath } from '../paths/inspect.js';
import { asDir, splitPath } from '../paths/name.js';
import { syncFolder, tryTo } from '../system/io.js';
import type { Watcher } from '../system/watcher.js';
import { moveAcrossDevices } from './disk/across-devices.js';
import { ensureFolder, removeFolderIfEmpty } from './disk/folders.js';
import { HalfMovedError, moveNoReplace } from './disk/no-replace.js';
import type { Recorder } from './journal/recorder.js';
import { countSteps, foldersOf, inOrder, makesFolders, oriented, stepsOf } from './plan/stage.js';
import type { Direction, FolderStage, MoveStage, Stage } from './plan/stage.js';

/** All stages before `stage` are done and none after it. `done` has a 1 for each of its steps that is. */
export interface Position {
  stage: number;
  done: Uint8Array;
}

const STEPS_PER_TICK = 64;

export function endOf(stages: readonly Stage[], direction: Direction): Position {
  return edgeOf(stages, direction === 'forward' ? stages.length - 1 : 0, direction === 'forward');
}

export function edgeOf(stages: readonly Stage[], stage: number, isDone: boolean): Position {
  return { stage, done: new Uint8Array(stepsOf(stages[stage]!).length).fill(Number(isDone)) };
}

/** The one piece of code that moves users' files. A run, its rollback, undo and resume differ only in direction. */
export class Executor {
  /** False if a failed step left something behind, so that `position` no longer tells the truth. */
  isSound = true;
  private taken = 0;
  private total = 0;

  constructor(
    private readonly stages: readonly Stage[],
    private position: Position,
    private readonly recorder: Recorder,
  ) {}

  async walk(direction: Direction, watcher: Watcher): Promise<void> {
    this.taken = 0;
    this.total = countSteps(this.stages);
    for (;;) {
      const stage = this.stages[this.position.stage]!;
      const reach = new Reach();
      if (stage.kind === 'move') await this.takeSteps(stage, direction, reach, watcher);
      else changeFolders(stage, direction, reach);
      // The journal must never be ahead of the disk.
      for (const folder of changedFolders(stage)) onPath(folder, () => syncFolder(reach.prefix(folder)));
      const next = this.position.stage + (direction === 'forward' ? 1 : -1);
      if (this.stages[next] === undefined) return;
      this.recorder.enterStage(next);
      this.position = edgeOf(this.stages, next, direction === 'backward');
    }
  }

  private async takeSteps({ steps }: MoveStage, direction: Direction, reach: Reach, watcher: Watcher): Promise<void> {
    const { done } = this.position;
    const goal = direction === 'forward' ? 1 : 0;
    let index = 0;
    const beforeLink = (): void => this.recorder.noteTwin({ step: index, by: 'link', direction });
    for (let count = 0; count < steps.length; count++) {
      index = goal === 1 ? count : steps.length - 1 - count;
      if (done[index] === goal) continue;
      const step = oriented(steps[index]!, direction);
      const from = reach.prefix(step.fromFolder) + step.fromName;
      const to = reach.prefix(step.toFolder) + step.toName;
      try {
        try {
          moveNoReplace(from, to, beforeLink);
        } catch (error) {
          await this.takeSlowStep(error, { from, to, index, direction }, beforeLink, watcher);
        }
      } catch (error) {
        if (error instanceof HalfMovedError) this.isSound = false;
        if (error instanceof NpathsError) throw error;
        throw new NpathsError(`cannot move ${shown(from)} to ${shown(to)}: ${causeOf(error)}`);
      }
      done[index] = goal;
      if (++this.taken % STEPS_PER_TICK === 0) await watcher.tick(this.taken, this.total);
    }
  }

  /** Deals with the two failures that have a remedy, and throws any other. */
  private async takeSlowStep(
    error: unknown,
    move: { from: Path; to: Path; index: number; direction: Direction },
    beforeLink: () => void,
    watcher: Watcher,
  ): Promise<void> {
    const { from, to, index, direction } = move;
    // An undo may find that the old folder has been deleted.
    const wasMissing =
      ['ENOENT', 'EXDEV'].includes(errorCode(error) ?? '') &&
      lstatIfExists(from) &&
      ensureFolder(splitPath(to).dir || '.');
    try {
      if (!wasMissing) throw error;
      moveNoReplace(from, to, beforeLink);
    } catch (remaining) {
      if (errorCode(remaining) !== 'EXDEV') throw remaining;
      await moveAcrossDevices(from, to, {
        runId: this.recorder.id,
        beforePublishing: () => this.recorder.noteTwin({ step: index, by: 'copy', direction }),
        tick: (share) => watcher.tick(this.taken + share, this.total),
        warn: (message) => watcher.warn(message),
      });
    }
  }
}

/** Short paths for one stage. The working directory may be moved by a stage, but never while it is in use. */
class Reach {
  private workingDirectory: Path | undefined;
  private readonly prefixes = new Map<Path, Path>();

  constructor() {
    // It is gone if an earlier stage took it to another device.
    tryTo(() => (this.workingDirectory = realPath('.')));
  }

  prefix(folder: Path): Path {
    let prefix = this.prefixes.get(folder);
    if (prefix === undefined) {
      prefix = this.workingDirectory === undefined ? asDir(folder) : prefixFrom(this.workingDirectory, folder);
      this.prefixes.set(folder, prefix);
    }
    return prefix;
  }
}

function changeFolders(stage: FolderStage, direction: Direction, reach: Reach): void {
  for (const { path, mode } of inOrder(stage.folders, direction)) {
    const { dir, name } = splitPath(path);
    const folder = reach.prefix(dir) + name;
    onPath(folder, () => (makesFolders(stage, direction) ? ensureFolder(folder, mode) : removeFolderIfEmpty(folder)));
  }
}

function changedFolders(stage: Stage): Set<Path> {
  return stage.kind === 'move' ? foldersOf([stage]) : new Set(stage.folders.map(({ path }) => splitPath(path).dir));
}
