import { readlinkSync } from 'node:fs';
import { posix } from 'node:path';
import type { Batch, Move } from '@npaths/core/internal/moves';
import {
  forSystem,
  fromBytes,
  isAbsolute,
  pathOf,
  pathRules,
  PlaceMap,
  plural,
  shown,
  splitPath,
  type Disk,
  type Folder,
  type Path,
  type Place,
} from '@npaths/core/internal/paths';
import { once, tryTo } from '@npaths/core/internal/system';

/** Names the listed relative symlinks that will no longer lead where they do now. Call it before any file is moved. */
export function describeBrokenLinks(batch: Batch, disk: Disk): string | undefined {
  const { moves, operation } = batch;
  const links = moves.filter(({ source }) => source.folder.hasLink(source.name));
  const newPlaces = once(() => {
    const places = new PlaceMap<Place>();
    for (const move of moves) places.set(move.source.folder, move.source.name, move);
    return places;
  });
  const filledFolders = once(() => withAncestors(moves));
  // A folder that is yet to be made has no `..` to look up, so the paths are joined as text.
  const placeOf = (folder: Folder, text: Path): Place => disk.locate(splitPath(posix.join(folder.path, text)));
  const breaks = (link: Move, text: Path): boolean => {
    const [before, after] = [placeOf(link.source.folder, text), placeOf(link.folder, text)];
    if (isAbsolute(text) || !before.folder.has(before.name)) return false;
    if (isSamePlace(after, newPlaces().get(before.folder, before.name) ?? before)) return false;
    if (isSamePlace(after, before)) return operation === 'move';
    // The files of a folder may be moved one by one, and the folder made anew.
    return !(before.folder.hasSubfolder(before.name) && filledFolders().has(disk.step(after.folder, after.name)));
  };

  const broken: string[] = [];
  for (const link of links) {
    tryTo(() => {
      const text = pathRules.fromNative(fromBytes(readlinkSync(forSystem(pathOf(link.source)), 'buffer')));
      if (breaks(link, text)) broken.push(`${shown(batch.finalPath(link))} (to ${shown(text)})`);
    });
  }
  if (broken.length < 2) return broken[0] && `this breaks the relative symlink ${broken[0]}`;
  return `this breaks ${plural(broken.length, 'relative symlink')}, such as ${broken[0]}`;
}

function isSamePlace(one: Place, other: Place): boolean {
  return one.folder === other.folder && one.folder.key(one.name) === one.folder.key(other.name);
}

function withAncestors(places: readonly Place[]): Set<Folder> {
  const folders = new Set(places.map(({ folder }) => folder));
  for (const { parent } of folders) if (parent) folders.add(parent);
  return folders;
}
