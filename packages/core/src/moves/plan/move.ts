import type { Located } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { extensionStart } from '../../paths/name.js';

/**
 * One path and where it is to go. Both folders are meant as they are before the run, so a file that is renamed
 * within a folder goes wherever that folder goes.
 */
export class Move implements Located {
  dir: Path;
  name: Path;
  folder: Folder;
  /** The moves that are numbered or skipped together with this one, itself included. */
  unit: readonly Move[] | undefined = undefined;
  /** Where a number goes in `name`, if not before its extension. */
  stemLength: number | undefined = undefined;
  /** No file of another unit may have its new stem. */
  claimsStem = false;
  /** It only describes another file of its unit. Those of different files are often identical. */
  isCompanion = false;
  /** The move that has to free this one's new name first. */
  blocker: Move | undefined = undefined;
  /** The move that takes this one's old name. */
  follower: Move | undefined = undefined;

  constructor(
    readonly source: Located,
    target: Located,
  ) {
    this.dir = target.dir;
    this.name = target.name;
    this.folder = target.folder;
  }

  get stays(): boolean {
    return this.folder === this.source.folder && this.name === this.source.name;
  }

  cancel(): void {
    ({ dir: this.dir, name: this.name, folder: this.folder } = this.source);
  }
}

export function withoutStaying(moves: readonly Move[]): readonly Move[] {
  return moves.filter((move) => !move.stays);
}

export function bySource(moves: readonly Move[]): PlaceMap<Move> {
  const map = new PlaceMap<Move>();
  for (const move of moves) map.set(move.source.folder, move.source.name, move);
  return map;
}

/** Each unit once. A move that stands alone is a unit of its own. */
export function unitsOf(moves: readonly Move[]): (readonly Move[])[] {
  return moves.filter((move) => move.unit === undefined || move.unit[0] === move).map((move) => move.unit ?? [move]);
}

export function bindUnit(unit: readonly Move[]): void {
  for (const move of unit) move.unit = unit;
}

/** Where a number goes in the new name. A folder has no extension. */
export function stemLengthOf({ name, source, stemLength }: Move): number {
  return stemLength ?? (source.folder.hasSubfolder(source.name) ? name.length : extensionStart(name));
}

/** The folder that a source is, if anything in the plan lies beneath it. Other sources can be treated as files. */
export function folderMovedBy({ source }: Move): Folder | undefined {
  if (source.folder.children.size === 0) return undefined;
  const key = source.folder.key(source.name);
  const child = source.folder.children.get(key);
  const isLink = child?.parent !== source.folder || source.folder.key(child.name) !== key;
  return !isLink && child.state === 'present' ? child : undefined;
}

/** The folders that the moves leave or enter. */
export function foldersInvolved(moves: readonly Move[]): Set<Folder> {
  const folders = new Set<Folder>();
  for (const { source, folder } of moves) folders.add(source.folder).add(folder);
  return folders;
}

/** The folders that must be made for these moves and for `others`, parents first. */
export function foldersToMake(moves: readonly Move[], others: Iterable<Folder> = []): Set<Folder> {
  const folders = new Set<Folder>();
  const add = (folder: Folder): void => {
    const absent: Folder[] = [];
    for (let at = folder; at.state !== 'present' && !folders.has(at); at = at.parent!) absent.push(at);
    for (const each of absent.reverse()) folders.add(each);
  };
  for (const { folder } of moves) if (folder.state !== 'present') add(folder);
  for (const folder of others) add(folder);
  return folders;
}
