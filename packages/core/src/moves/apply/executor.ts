import type { Path } from '../../paths/bytes.js';
import { causeOf, failOn, onPath, plural, shown } from '../../paths/errors.js';
import { splitPath } from '../../paths/name.js';
import { syncFolders } from '../../platform/sync.js';
import { blockingFileSystem, fileSystemAt, type FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';
import { uninterruptible, type Watcher } from '../../system/watcher.js';
import { finishFolder, loneViewFile, makeFolder, relink, removeFolderIfEmpty, reopenFolder } from '../disk/folders.js';
import { temporaryName } from '../disk/hidden-names.js';
import type { Recorder } from '../journal/recorder.js';
import {
  countSteps,
  edgeOf,
  hasSteps,
  inOrder,
  makesFolders,
  opposite,
  stepsOf,
  type Direction,
  type FolderChange,
  type FolderStage,
  type Position,
  type RelinkStage,
  type Stage,
  type StepStage,
} from '../plan/stage.js';
import { tracePaths } from '../plan/trace.js';
import { moveAcrossDevices } from './across-devices.js';
import { takeRenames } from './renames.js';
import { SetAsideSources } from './set-aside.js';
import { ShortPaths, type StageWork } from './stage-work.js';
import { makeCopies, removeCopies } from './staged-copies.js';

/** Takes the stages of a run on the disk. A run, its rollback, undo and resume differ only in direction. */
export class Executor {
  /** Whether sources have been removed after their copy to another device. */
  private isCommitted = false;
  private readonly health = { isHalfMoved: false };
  private readonly setAside: SetAsideSources;
  private readonly fileSystem = once(() => fileSystemOfStages(this.stages));
  /** The removed folders that an undo has made again. */
  private readonly remade = new Set<FolderChange>();
  private taken = 0;

  constructor(
    private readonly stages: readonly Stage[],
    private position: Position,
    private readonly recorder: Recorder,
  ) {
    this.setAside = new SetAsideSources(stages, recorder.id);
  }

  get canRollBack(): boolean {
    return !this.isCommitted && !this.health.isHalfMoved;
  }

  /** `beforeCommit` is the last thing that may still fail and be rolled back. It may be called twice. */
  async run(direction: Direction, watcher: Watcher, beforeCommit: (watcher: Watcher) => Promise<void>): Promise<void> {
    this.taken = 0;
    const commit = async (isEnd: boolean): Promise<void> => {
      const sources = this.setAside.locate(this.position.stage, direction);
      if (isEnd || sources.length > 0) await beforeCommit(watcher);
      if (sources.length === 0) return;
      this.isCommitted = true;
      watcher = uninterruptible(watcher);
      await this.setAside.remove(sources, this.fileSystem(), watcher);
    };
    this.forEachMade(opposite(direction), reopenFolder);
    for (;;) {
      const stage = this.stages[this.position.stage]!;
      if (hasSteps(stage)) await this.takeSteps(stage, direction, watcher);
      else if (stage.kind === 'relink') await this.changeLinks(stage, direction);
      else {
        // A source that is set aside would keep its folder from being empty.
        if (!makesFolders(stage, direction)) await commit(false);
        await this.changeFolders(stage, direction, watcher);
      }
      const next = this.position.stage + (direction === 'forward' ? 1 : -1);
      if (this.stages[next] === undefined) break;
      this.recorder.enterStage(next);
      this.position = edgeOf(this.stages, next, direction === 'backward');
    }
    await commit(true);
    this.forEachMade(direction, finishFolder);
  }

  /** Visits the folders that a run in this direction has made, deepest first, where they are at its end. */
  private forEachMade(direction: Direction, visit: (path: Path, folder: FolderChange) => void): void {
    const stages = inOrder(this.stages, direction);
    for (const [index, stage] of stages.entries()) {
      if (stage.kind !== (direction === 'forward' ? 'make' : 'remove')) continue;
      const made = inOrder(stage.folders, opposite(direction)).filter(
        (folder) => folder.mode !== undefined && (direction === 'forward' || this.remade.has(folder)),
      );
      const later = made.length > 0 ? inOrder(stages.slice(index + 1), direction) : [];
      tracePaths(
        made.map(({ path }) => path),
        later,
        direction,
      ).forEach((path, at) => visit(path, made[at]!));
    }
  }

  private async changeLinks({ links }: RelinkStage, direction: Direction): Promise<void> {
    for (const [index, { path, before, after }] of links.entries()) {
      const temporary = splitPath(path).dir + temporaryName(this.recorder.id, 'link', index);
      const [from, to] = inOrder([before, after], direction);
      onPath(path, () => relink(path, from!, to!, temporary));
    }
    await this.sync(new Set(links.map(({ path }) => splitPath(path).dir)), new ShortPaths());
  }

  private async takeSteps(stage: StepStage, direction: Direction, watcher: Watcher): Promise<void> {
    const total = once(() => countSteps(this.stages));
    const work: StageWork = {
      stage,
      stageIndex: this.position.stage,
      direction,
      done: this.position.done,
      recorder: this.recorder,
      watcher,
      paths: new ShortPaths(),
      health: this.health,
      fileSystem: this.fileSystem,
      advance: (steps) => watcher.tick((this.taken += steps), total()),
    };
    if (stage.kind !== 'move') await (direction === 'forward' ? makeCopies(work) : removeCopies(work));
    else {
      for (let steps = await takeRenames(work); steps.length > 0; steps = await takeRenames(work))
        await moveAcrossDevices(work, steps, this.setAside);
    }
    await this.sync(stage.folders, work.paths, stage.isOnOneDevice);
  }

  private async changeFolders(stage: FolderStage, direction: Direction, watcher: Watcher): Promise<void> {
    const paths = new ShortPaths();
    const kept: Path[] = [];
    try {
      for (const change of inOrder(stage.folders, direction)) {
        const { dir, name } = splitPath(change.path);
        const folder = paths.prefix(dir) + name;
        if (makesFolders(stage, direction)) {
          const isNew = await makeFolder(folder, change).catch(failOn(folder));
          if (isNew) this.remade.add(change);
          continue;
        }
        onPath(folder, () => removeFolderIfEmpty(folder));
        const viewFile = loneViewFile(folder);
        if (viewFile !== undefined) kept.push(`${shown(folder)} was not removed, as it still holds ${viewFile}`);
      }
      if (kept.length > 0)
        watcher.warn(
          kept[0] + (kept.length > 1 ? `; the same goes for ${plural(kept.length - 1, 'other folder')}` : ''),
        );
      await this.sync(new Set(stage.folders.map(({ path }) => splitPath(path).dir)), paths);
    } catch (error) {
      if (!this.isCommitted || makesFolders(stage, direction)) throw error;
      watcher.warn(`${causeOf(error)}; an empty folder may be left`);
    }
  }

  /** Each stage ends with this, as the journal must never be ahead of the disk. */
  private async sync(folders: ReadonlySet<Path>, paths: ShortPaths, isOnOneDevice: boolean = false): Promise<void> {
    const prefixes = Array.from(folders, (folder) => paths.prefix(folder));
    await syncFolders(prefixes, prefixes.length > 1 ? this.fileSystem() : blockingFileSystem, isOnOneDevice);
  }
}

/** Only the first and the last step are measured, as a run rarely has more than two volumes. */
function fileSystemOfStages(stages: readonly Stage[]): FileSystem {
  const withSteps = stages.filter(hasSteps);
  if (withSteps.length === 0) return blockingFileSystem;
  const ends = [stepsOf(withSteps[0]!)[0]!, stepsOf(withSteps.at(-1)!).at(-1)!];
  return fileSystemAt(...ends.flatMap(({ fromFolder, toFolder }) => [fromFolder, toFolder]));
}
