import type { Path } from '../paths/bytes.js';
import { Disk, type Place } from '../paths/disk.js';
import { missingCause, Problems, shown } from '../paths/errors.js';
import { Folder, prefixFrom } from '../paths/folder.js';
import { splitPath } from '../paths/name.js';
import { PlaceMap } from '../paths/place-map.js';
import { getOrAdd } from '../system/collections.js';
import { listPacked } from '../system/packed-listing.js';
import {
  inOrder,
  makesFolders,
  oriented,
  type Direction,
  type FolderStage,
  type MoveStage,
  type Stage,
} from './plan/stage.js';
import { edgeOf, type Position } from './executor.js';

/**
 * Checks, without changing anything, that the steps from `start` on can still be taken on the disk as it is now.
 * `surplus` is a second name of a file, which will be gone by then.
 */
export function preflight(stages: readonly Stage[], start: Position, direction: Direction, surplus?: Path): void {
  const simulation = new Simulation(direction);
  if (surplus !== undefined) simulation.vacate(surplus);
  const ahead = inOrder([...stages.keys()], direction).filter((index) =>
    direction === 'forward' ? index >= start.stage : index <= start.stage,
  );
  for (const index of ahead) {
    const stage = stages[index]!;
    const { done } = index === start.stage ? start : edgeOf(stages, index, direction === 'backward');
    if (stage.kind === 'move') simulation.move(stage, done, index !== ahead.at(-1));
    else simulation.changeFolders(stage);
  }
  simulation.problems.throwIfAny();
}

/** What a name holds in the simulation: the file from another place, a new folder, or nothing. */
type Content = Place | Folder | null;

class Simulation {
  readonly problems = new Problems();
  private readonly disk = new Disk(listPacked);
  private readonly changed = new PlaceMap<Content>();
  private readonly folders = new Map<Path, Folder>();

  constructor(private readonly direction: Direction) {}

  vacate(path: Path): void {
    const { dir, name } = splitPath(path);
    this.changed.set(this.folderAt(dir), name, null);
  }

  move({ steps }: MoveStage, done: Uint8Array, hasSequel: boolean): void {
    const isForward = this.direction === 'forward';
    const isPending = (index: number): boolean => done[index] === (isForward ? 0 : 1);
    for (let count = 0; count < steps.length; count++) {
      const index = isForward ? count : steps.length - 1 - count;
      if (!isPending(index)) continue;
      const step = oriented(steps[index]!, this.direction);
      const from = { folder: this.folderAt(step.fromFolder), name: step.fromName };
      const to = { folder: this.folderAt(step.toFolder), name: step.toName };
      const isFreedByChain = isForward
        ? step.follows && isPending(index - 1)
        : steps[index + 1]?.follows && isPending(index + 1);
      if (!this.holds(from)) {
        const path = this.spell(step.fromFolder, step.fromName);
        this.problems.add(
          path,
          missingCause(path),
          'Put back what is missing (an empty file will do), then try again.',
        );
      } else if (to.folder.state === 'blocked') {
        this.problems.add(step.toFolder, 'already exists and is not a folder');
      } else if (!isFreedByChain && this.holds(to)) {
        const cause = `already exists, so ${shown(this.spell(step.fromFolder, step.fromName))} cannot move there`;
        this.problems.add(
          this.spell(step.toFolder, step.toName),
          cause,
          'Move away what is in the way, then try again.',
        );
      }
      // The last stage has no one to tell, and a chain can be a million long.
      if (!hasSequel) continue;
      this.changed.set(to.folder, to.name, this.changed.get(from.folder, from.name) ?? from);
      this.changed.set(from.folder, from.name, null);
    }
    this.folders.clear();
  }

  changeFolders(stage: FolderStage): void {
    for (const { path } of inOrder(stage.folders, this.direction)) {
      const { dir, name } = splitPath(path);
      const parent = this.folderAt(dir);
      if (!makesFolders(stage, this.direction)) this.changed.set(parent, name, null);
      else if (!this.holds({ folder: parent, name })) this.changed.set(parent, name, this.emptyFolder(parent, name));
      else if (this.enter(parent, name).state === 'blocked')
        this.problems.add(path, 'already exists and is not a folder');
    }
    this.folders.clear();
  }

  private holds({ folder, name }: Place): boolean {
    const content = this.changed.get(folder, name);
    return content === undefined ? folder.has(name) : content !== null;
  }

  private folderAt(path: Path): Folder {
    return getOrAdd(this.folders, path, () =>
      path.split('/').reduce((folder, name) => this.enter(folder, name), this.disk.folderAt('/')),
    );
  }

  private enter(parent: Folder, name: Path): Folder {
    const content = this.changed.get(parent, name);
    if (content === undefined) return this.disk.step(parent, name);
    if (content === null) return this.emptyFolder(parent, name);
    return content instanceof Folder ? content : this.disk.step(content.folder, content.name);
  }

  private emptyFolder(parent: Folder, name: Path): Folder {
    return new Folder(parent, name, 'missing', this.disk);
  }

  private spell(folder: Path, name: Path): Path {
    return prefixFrom(this.disk.workingDirectory, folder) + name;
  }
}
