import type { Disk, Located } from '../../files/disk.js';
import type { Folder } from '../../files/folder.js';
import { PlaceMap } from '../../files/place-map.js';
import type { Path } from '../../paths/bytes.js';
import { Problems, shown } from '../../paths/errors.js';
import { asDir, pathOf, splitPath } from '../../paths/name.js';
import { pathRules } from '../../paths/rules.js';
import { folderMovedBy, Move } from '../plan/move.js';

/**
 * Moves from whole old and new paths. Someone who renames the folder `a` to `b` may write its file's new path as
 * `a/new` or as `b/new`, and both mean the same.
 */
export function movesFromPaths(pairs: readonly { source: Located; to: Path }[], disk: Disk): Move[] {
  const moves = pairs.map(({ source, to: written }) => {
    const to = pathRules.fromNative(written);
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
  const problems = new Problems();
  const movedFolders = new Map(moves.filter((move) => !move.stays).map((move) => [folderMovedBy(move), move]));
  for (const move of moves) {
    if (move.folder === move.source.folder) continue;
    const asWritten = pathOf(move);
    const arrival = findArrival(move.folder, arriving);
    if (arrival) Object.assign(move, { dir: arrival.dir, folder: disk.folderAt(arrival.dir) });
    const carrier = findCarrier(move, movedFolders, arrival && disk.folderAt(`${pathOf(arrival.source)}/`));
    if (carrier === undefined) continue;
    const [folder, newFolder] = [shown(pathOf(carrier.source)), shown(pathOf(carrier))];
    const reason = `would not end up at ${shown(asWritten)}, as ${folder} moves to ${newFolder} in the same batch`;
    problems.add(
      pathOf(move.source),
      reason,
      'Write the path that it is to have afterwards, or do it in two runs.',
      'NPATHS_CONFLICT',
    );
  }
  problems.throwIfAny();
  return moves;
}

/** If a folder of the batch is to get the name of `folder` or of one above it, gives how `folder` is spelled now. */
function findArrival(folder: Folder, arriving: PlaceMap<Located>): { source: Located; dir: Path } | undefined {
  let beneath = '';
  for (let at = folder; at.parent !== undefined; at = at.parent) {
    const source = arriving.get(at.parent, at.name);
    if (source) return { source, dir: `${pathOf(source)}/${beneath}` };
    beneath = `${at.name}/${beneath}`;
  }
  return undefined;
}

/** The move of a folder, below `top`, that holds this move's target and not its source, and so would take it along. */
function findCarrier(
  move: Move,
  movedFolders: ReadonlyMap<Folder | undefined, Move>,
  top: Folder | undefined,
): Move | undefined {
  for (let folder: Folder | undefined = move.folder; folder && folder !== top; folder = folder.parent) {
    const carrier = movedFolders.get(folder);
    if (carrier && carrier !== move && !asDir(move.source.folder.path).startsWith(asDir(folder.path))) return carrier;
  }
  return undefined;
}
