import { isSpecialName, keepHeapSmall, PlaceMap, splitPath, type Disk, type Path } from '@npaths/core/internal';
import type { Entry } from '../template/context.js';

const MANY_PATHS = 300_000;

/** The paths that a command was given, as they were spelled. */
export class ListedPaths {
  /** `tops` has, for each path, the listed folder in which `-R` found it. */
  constructor(
    readonly paths: readonly Path[],
    private readonly tops?: readonly (Path | undefined)[],
    /** The paths that `-R` was given. */
    readonly searched: readonly Path[] = [],
  ) {}

  /** One entry for each path, repeats included. `.`, `..` and `/` are passed over. */
  entries(disk: Disk): Entry[] {
    if (this.paths.length > MANY_PATHS) keepHeapSmall(this.paths.length);
    const entries: Entry[] = [];
    let lastDir = '';
    this.paths.forEach((path, index) => {
      // Neighbours share one string for their folder, which saves memory and makes comparing them free.
      let name = path.slice(lastDir.length);
      if (name === '' || name.includes('/') || !path.startsWith(lastDir)) ({ dir: lastDir, name } = splitPath(path));
      const folder = disk.folderAt(lastDir);
      if (!isSpecialName(name)) entries.push({ dir: lastDir, name, folder, top: this.tops?.[index], batch: undefined });
    });
    return entries;
  }

  /** One entry for each place, in the spelling that came first. A folder that is mounted twice is one place. */
  distinctEntries(disk: Disk): Entry[] {
    const seen = new PlaceMap<true>();
    return this.entries(disk).filter(({ folder, name }) =>
      seen.add(disk.firstMounts.get(folder) ?? folder, name, true),
    );
  }
}
