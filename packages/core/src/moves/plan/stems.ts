import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { extensionStart, pathOf } from '../../paths/name.js';
import { getOrAdd } from '../../system/collections.js';
import type { Move } from './move.js';

type Unit = readonly Move[];

/** Keeps two units from ending up with one stem, which would make them one from then on. */
export class Stems {
  private readonly owners = new PlaceMap<Unit>();
  private readonly existing = new Map<Folder, Map<Path, Path>>();

  constructor(
    units: readonly Unit[],
    private readonly isLeaving: (folder: Folder, name: Path) => boolean,
    /** Whether a unit may take the place of files that have its very names. */
    private readonly replaces: boolean,
  ) {
    for (const unit of units) if (unit.every((move) => keepsStem(move, unit))) this.take(unit);
  }

  /** The path of another pair that has, or is to get, the new stem of this unit. */
  holderOf(unit: Unit): Path | undefined {
    for (const move of unit) {
      if (!move.claimsStem || keepsStem(move, unit)) continue;
      const { folder, dir } = move;
      const owner = this.owners.get(folder, newStem(move));
      if (owner !== undefined && owner[0] !== unit[0]) return pathOf(owner[0]!.source);
      if (this.replaces && unit.some((one) => one.folder.has(one.name))) continue;
      const name = getOrAdd(this.existing, folder, () => stemsIn(folder, this.isLeaving)).get(
        folder.key(newStem(move)),
      );
      if (name !== undefined) return dir + name;
    }
    return undefined;
  }

  take(unit: Unit): void {
    for (const move of unit) if (move.claimsStem) this.owners.set(move.folder, newStem(move), unit);
  }

  /** For a unit that is skipped. Returns the unit that had counted on its old stem, if any. */
  takeOld(unit: Unit): Unit | undefined {
    if (!unit[0]!.claimsStem) return undefined;
    const { folder } = unit[0]!.source;
    const owner = this.owners.get(folder, oldStem(unit));
    this.owners.set(folder, oldStem(unit), unit);
    return owner?.[0] === unit[0] ? undefined : owner;
  }
}

function stemsIn(folder: Folder, isLeaving: (folder: Folder, name: Path) => boolean): Map<Path, Path> {
  const staying = folder.names().filter((name) => !isLeaving(folder, name) && !folder.hasSubfolder(name));
  return new Map(staying.map((name) => [folder.key(name.slice(0, extensionStart(name))), name]));
}

function keepsStem(move: Move, unit: Unit): boolean {
  return move.stays || !move.claimsStem || (move.folder === move.source.folder && newStem(move) === oldStem(unit));
}

function newStem({ name, stemLength }: Move): Path {
  return name.slice(0, stemLength);
}

/** A sidecar such as a.JPG.xmp has a longer stem than its pair. */
function oldStem(unit: Unit): Path {
  const length = unit.reduce((least, { source }) => Math.min(least, extensionStart(source.name)), Infinity);
  return unit[0]!.source.name.slice(0, length);
}
