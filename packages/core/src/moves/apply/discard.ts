// What a run has under hidden names is deleted only here, and only if its bytes are seen elsewhere at that moment.
// A source may have been wiped, swapped or edited since it was copied.
import { forSystem, type Path } from '../../paths/bytes.js';
import { errorCode, namePaths, shown } from '../../paths/errors.js';
import { extensionStart, splitPath } from '../../paths/name.js';
import { syncFolders } from '../../platform/sync.js';
import type { FileSystem } from '../../system/file-system.js';
import type { Watcher } from '../../system/watcher.js';
import { isParkedName } from '../disk/hidden-names.js';
import { renameNoReplace } from '../disk/rename.js';
import { removeTree } from '../disk/tree.js';
import type { Step } from '../plan/stage.js';

export interface Leftover {
  readonly hidden: Path;
  /** The step that made it, oriented so that it leads to the folder of `hidden`. */
  readonly step: Step | undefined;
  /** Whether all that it holds is under another name now. */
  isSpare(): Promise<boolean>;
}

export const UNFINISHED_COPY =
  'the source is gone or has changed, so this may be the last copy. It was cut off, and may be incomplete';

const MAX_NAME_BYTES = 200;

/** Removes the spare ones. The others get a name that can be seen, and a warning with `reason`. It never fails. */
export async function discard(
  leftovers: readonly Leftover[],
  reason: string,
  fileSystem: FileSystem,
  watcher: Watcher,
  report: 'warn' | 'fail' = 'warn',
): Promise<void> {
  const kept: Path[] = [];
  await fileSystem.forEach(leftovers, async (leftover) => {
    const isSpare = await leftover
      .isSpare()
      .catch(() => leftover.isSpare())
      .catch(() => false);
    if (isSpare) await removeSpare(leftover.hidden, fileSystem, watcher);
    else kept.push(await makeVisible(leftover, fileSystem));
  });
  if (kept.length > 0) watcher[report](`kept ${namePaths(kept.sort())}: ${reason}`);
  // The run is closed next, and nothing would remove a name that a power cut brought back.
  await syncFolders(new Set(leftovers.map(({ hidden }) => splitPath(hidden).dir)), fileSystem).catch(() => {});
}

/** For a tree whose content has just been seen under another name. Failing to remove it loses nothing. */
export async function removeSpare(path: Path, fileSystem: FileSystem, watcher: Watcher): Promise<void> {
  await fileSystem
    .unlink(forSystem(path))
    .catch(() => removeTree(path, fileSystem))
    .catch(() => removeTree(path, fileSystem))
    .catch(() => watcher.warn(`${shown(path)}: this spare copy could not be removed; it is safe to delete`));
}

/** Names the copy of `a.jpg` `a.recovered.jpg`. Returns the hidden path if it cannot be renamed. */
async function makeVisible({ hidden, step }: Leftover, fileSystem: FileSystem): Promise<Path> {
  const isUsable = (name: Path | undefined): boolean =>
    name !== undefined && !isParkedName(name) && Buffer.byteLength(name) <= MAX_NAME_BYTES;
  const name = [step?.toName, step?.fromName].find(isUsable) ?? 'file';
  const [stem, extension] = [name.slice(0, extensionStart(name)), name.slice(extensionStart(name))];
  for (let count = 1; ; count++) {
    const visible = `${splitPath(hidden).dir}${stem}.recovered${count > 1 ? `-${count}` : ''}${extension}`;
    try {
      await renameNoReplace(hidden, visible, { fileSystem });
      return visible;
    } catch (error) {
      if (errorCode(error) !== 'EEXIST') return hidden;
    }
  }
}
