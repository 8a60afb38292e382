import { accessSync, constants } from 'node:fs';
import { forSystem } from '../../paths/bytes.js';
import { shown, type Problems } from '../../paths/errors.js';
import type { Folder } from '../../paths/folder.js';
import { statIfExists } from '../../paths/inspect.js';
import { pathOf } from '../../paths/name.js';
import { folderMovedBy, type Move } from '../plan/move.js';

/** What only copies and links can get wrong, as far as the plan can tell. */
export function checkCopies(copies: readonly Move[], operation: 'copy' | 'link', problems: Problems): void {
  const copiedFolders = new Map(copies.map((move) => [folderMovedBy(move), move]));
  copiedFolders.delete(undefined);
  const copiedAbove = (start: Folder): Move | undefined => {
    for (let folder: Folder | undefined = start; folder && copiedFolders.size > 0; folder = folder.parent)
      if (copiedFolders.has(folder)) return copiedFolders.get(folder);
    return undefined;
  };
  for (const move of copies) {
    const path = pathOf(move.source);
    const [holdsSource, holdsTarget] = [copiedAbove(move.source.folder), copiedAbove(move.folder)];
    const hint = 'A folder is copied whole. List either folders or files, as -R does without --dirs.';
    if (holdsSource) problems.add(path, `is inside ${shown(pathOf(holdsSource.source))}, which is copied too`, hint);
    else if (holdsTarget === move) problems.add(path, `cannot be copied into itself, to ${shown(pathOf(move))}`);
    else if (holdsTarget)
      problems.add(path, `cannot be copied into ${shown(pathOf(holdsTarget.source))}, which is copied too`, hint);
    else if (operation === 'link' && move.source.folder.device() !== move.folder.device())
      problems.add(
        path,
        `cannot be linked to ${shown(pathOf(move))}, on another filesystem`,
        'Use --copy instead of --link.',
      );
    else if (operation === 'copy') problems.attempt(path, () => checkReadable(path));
  }
}

function checkReadable(path: string): void {
  try {
    accessSync(forSystem(path), constants.R_OK);
  } catch (error) {
    // A symlink is copied as it is, wherever it leads.
    if (!statIfExists(path)?.isSymbolicLink()) throw error;
  }
}
