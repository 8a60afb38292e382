import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { bySource, foldersToMake, withoutStaying, type Move } from './move.js';

/** Which move will have which name when the run is over. */
export class Claims {
  readonly byName: PlaceMap<Move>;
  private readonly newFolders = new PlaceMap<true>();
  private leavers: PlaceMap<Move> | undefined;

  constructor(
    private readonly moves: readonly Move[],
    private readonly keepsSources: boolean,
  ) {
    this.byName = new PlaceMap<Move>();
    for (const { parent, name } of foldersToMake(moves)) this.newFolders.set(parent!, name, true);
  }

  /** The moves that free their old names. Most batches want no name that is in use, and never need this. */
  leaving(): PlaceMap<Move> {
    return (this.leavers ??= bySource(this.keepsSources ? [] : withoutStaying(this.moves)));
  }

  isWantedForFolder(folder: Folder, name: Path): boolean {
    return this.newFolders.get(folder, name) !== undefined;
  }

  /** Gives the move its new name, if that is free or is being freed. */
  claim(move: Move): boolean {
    const { folder, name } = move;
    const isInUse = folder.has(name);
    move.blocker = isInUse ? this.leaving().get(folder, name) : undefined;
    if ((isInUse && move.blocker === undefined) || this.isWantedForFolder(folder, name)) return false;
    return this.byName.add(folder, name, move);
  }

  /** Claims the names of all members, or of none. */
  claimAll(unit: readonly Move[]): boolean {
    // If numbering gives a member its old name back, other moves believe that name free, so it must be claimed.
    if (unit.every((move) => (move.stays && !this.leavers?.get(move.folder, move.name)) || this.claim(move)))
      return true;
    for (const move of unit) this.release(move);
    return false;
  }

  release(move: Move): void {
    if (this.byName.get(move.folder, move.name) === move) this.byName.delete(move.folder, move.name);
  }
}
