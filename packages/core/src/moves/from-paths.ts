import type { Path } from '../paths/bytes.js';
import type { Disk, Located } from '../paths/disk.js';
import type { Folder } from '../paths/folder.js';
import { pathOf, splitPath } from '../paths/name.js';
import { PlaceMap } from '../paths/place-map.js';
import { Move } from './plan/move.js';

/**
 * Moves from whole old and new paths. Someone who renames the folder `a` to `b` may write its file's new path as
 * `a/new` or as `b/new`, and both mean the same.
 */
export function movesFromPaths(pairs: readonly { source: Located; to: Path }[], disk: Disk): Move[] {
  const moves = pairs.map(({ source, to }) => {
    const { dir, name } = splitPath(to);
    // As with mv, a trailing slash means "into", for anything that is not a folder itself.
    const isInto = to.endsWith('/') && !source.folder.hasSubfolder(source.name);
    return new Move(source, disk.locate(isInto ? { dir: to, name: source.name } : { dir, name }));
  });
  const arriving = new PlaceMap<Located>();
  for (const { source, folder, name, stays } of moves) {
    if (!stays && folder.children.has(folder.key(name)) && source.folder.hasSubfolder(source.name)) {
      arriving.set(folder, name, source);
    }
  }
  for (const move of moves) {
    const dir = move.folder === move.source.folder ? undefined : presentSpelling(move.folder, arriving);
    if (dir !== undefined) Object.assign(move, { dir, folder: disk.folderAt(dir) });
  }
  return moves;
}

function presentSpelling(folder: Folder, arriving: PlaceMap<Located>): Path | undefined {
  let beneath = '';
  for (let at = folder; at.parent !== undefined; at = at.parent) {
    const source = arriving.get(at.parent, at.name);
    if (source) return `${pathOf(source)}/${beneath}`;
    beneath = `${at.name}/${beneath}`;
  }
  return undefined;
}
