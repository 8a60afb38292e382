import { dirname } from 'node:path';
import type { Disk } from '../../files/disk.js';
import { prefixFrom } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { pathOf } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { getOrAdd } from '../../system/collections.js';
import type { Move } from '../plan/move.js';
import type { Schedule } from '../plan/schedule.js';

/** How to write each path once the folders above it have moved: as it was given, wherever that still leads there. */
export class FinalPaths {
  private readonly isNeeded: boolean = false;
  private readonly movedAncestors = new PlaceMap<Move>();
  private readonly dirs = new Map<Path, Path>();
  private readonly inProgress = new Set<Move>();

  constructor(
    moves: readonly Move[],
    private readonly schedule: Schedule,
    private readonly disk: Disk,
  ) {
    for (const move of moves) {
      const { folder, name } = move.source;
      if (folder.children.size === 0 || folder.children.get(folder.key(name))?.state !== 'present') continue;
      this.movedAncestors.set(folder, name, move);
      this.isNeeded = true;
    }
  }

  of(move: Move): Path {
    if (!this.isNeeded) return pathOf(move);
    return getOrAdd(this.dirs, move.dir, () => this.respell(move.dir)) + move.name;
  }

  private respell(dir: Path): Path {
    const { disk, schedule } = this;
    const workingDirectory = schedule.finalPath(disk.folderAt(''));
    let spelled = pathRules.rootOf(dir);
    let folder = disk.folderAt(spelled);
    for (const name of dir.slice(spelled.length).split('/').slice(0, -1)) {
      const next = disk.step(folder, name);
      const move = this.movedAncestors.get(folder, name);
      const isChild = next.parent === folder && folder.key(next.name) === folder.key(name);
      const isUndisturbed =
        name === '..'
          ? dirname(schedule.finalPath(folder)) === schedule.finalPath(next)
          : !move && [folder, next].every((one) => schedule.finalPath(one) === one.path);
      if (name === '' || name === '.' || isUndisturbed || (isChild && !move)) spelled += `${name}/`;
      else if (move && isChild && !this.inProgress.has(move)) spelled = this.spellMoved(move, spelled);
      // A link or a `..` may lead elsewhere after the run, so the real path stands in.
      else spelled = prefixFrom(workingDirectory, schedule.finalPath(next));
      folder = next;
    }
    return spelled;
  }

  private spellMoved(move: Move, spelledParent: Path): Path {
    if (move.folder === move.source.folder) return `${spelledParent}${move.name}/`;
    this.inProgress.add(move);
    const spelled = `${this.of(move)}/`;
    this.inProgress.delete(move);
    return spelled;
  }
}
