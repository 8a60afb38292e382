// Results that are plainly not what was meant, and are refused.
import type { ListedPaths } from '@npaths/kit/select';
import {
  asDir,
  bySource,
  extensionStart,
  getOrAdd,
  isAppleDouble,
  leadsToFolder,
  once,
  pathError,
  pathOf,
  shown,
  splitPath,
  tryOr,
  type Disk,
  type Folder,
  type Move,
  type Path,
} from '@npaths/core/internal';
import { isPhotoOrVideo, isSidecar, isSubtitle } from '@npaths/kit/companions';
import { contextOf, type Entry } from '@npaths/kit/template';
import type { Options } from './cli.js';
import type { Substitution } from './substitution/substitution.js';
import { spelledFolders } from './tree.js';

interface Attempt {
  readonly options: Options;
  readonly substitutions: readonly Substitution[];
  readonly disk: Disk;
}

export function refuseSlips(moves: readonly Move[], options: Options): void {
  const bared = moves.find((move) => isAppleDouble(move.source) && !isAppleDouble(move));
  if (bared && !moves.every(({ source }) => isAppleDouble(source)))
    throw pathError(
      pathOf(bared.source),
      `holds the attributes that macOS keeps for another file, and would become ${shown(bared.name)}; leave it out with --exclude '._*'`,
    );
  if (!options.copy && !options.link) refuseOtherSidecars(moves);
}

/** If b.jpg becomes a.jpg, it must not get the a.xmp that the old a.jpg leaves behind. */
function refuseOtherSidecars(moves: readonly Move[]): void {
  const listed = once(() => bySource(moves));
  const staying = new Map<Folder, Map<Path, Path>>();
  const sidecarsIn = (folder: Folder): Map<Path, Path> => {
    const names = folder
      .names()
      .filter((name) => isSidecar({ name }) && !isSubtitle(name) && !listed().get(folder, name));
    return new Map(names.map((name) => [name.slice(0, extensionStart(name)), name]));
  };
  for (const { source, dir, folder, name, stays } of moves) {
    if (stays || !isPhotoOrVideo(name) || !folder.has(name)) continue;
    const sidecars = getOrAdd(staying, folder, () => sidecarsIn(folder));
    const sidecar = sidecars.get(name) ?? sidecars.get(name.slice(0, extensionStart(name)));
    if (sidecar !== undefined && listed().get(folder, name)?.stays === false)
      throw pathError(
        dir + sidecar,
        `belongs to ${shown(name)}, and would pass to ${shown(pathOf(source))}; list it too`,
      );
  }
}

/** For a run that changes nothing, though its rule would change the files in the named folders, or with `-R` the folders. */
export function refuseIfMeantForOthers(
  list: ListedPaths,
  listed: readonly Entry[],
  { options, substitutions, disk }: Attempt,
): void {
  if (options.dirs || options.type || substitutions.length === 0) return;
  const findChanged = (paths: readonly Path[]): Path | undefined =>
    paths.find((path) => {
      const entry = disk.locate(splitPath(path));
      const changes = tryOr(
        () => substitutions.some(({ apply }) => apply(entry.name, contextOf(entry)) !== entry.name),
        false,
      );
      return changes && !entry.name.startsWith('.');
    });

  if (options.recursive) {
    const byDir = new Map(listed.map((entry) => [entry.dir, entry]));
    const folder = findChanged(
      [...byDir.values()].flatMap(({ dir, top }) => (top === undefined ? [] : spelledFolders(dir, top).slice(0, -1))),
    );
    if (folder !== undefined && options.match === undefined)
      throw pathError(
        folder,
        'the rule changes only folders such as this; --dirs renames them too, and --type f leaves them',
      );
  } else if (list.paths.every(leadsToFolder)) {
    const file = findChanged(
      list.paths.flatMap((path) =>
        disk
          .folderAt(path)
          .names()
          .map((name) => asDir(path) + name),
      ),
    );
    if (file !== undefined)
      throw pathError(
        file,
        'the rule changes only what is in the folders; -R (--recursive) renames that, and --type d leaves it',
      );
  }
}
