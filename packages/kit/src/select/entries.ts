import {
  areInStrictOrder,
  isSpecialName,
  PlaceMap,
  splitPath,
  type Disk,
  type Path,
} from '@npaths/core/internal/paths';
import { keepHeapSmall } from '@npaths/core/internal/system';
import type { Entry } from '../template/context.js';

const MANY_PATHS = 300_000;

/** One entry for each path, repeats included. `.`, `..` and `/` are passed over. */
export function toEntries(paths: readonly Path[], disk: Disk): Entry[] {
  if (paths.length > MANY_PATHS) keepHeapSmall(paths.length);
  const entries: Entry[] = [];
  let lastDir = '';
  paths.forEach((path) => {
    // Neighbours share one string for their folder, which saves memory and makes comparing them free.
    let name = path.slice(lastDir.length);
    if (name === '' || name.includes('/') || !path.startsWith(lastDir)) ({ dir: lastDir, name } = splitPath(path));
    const folder = disk.folderAt(lastDir);
    if (!isSpecialName(name)) entries.push({ dir: lastDir, name, folder });
  });
  return entries;
}

/** One entry for each place, in the spelling that came first. A folder that is mounted twice is one place. */
export function distinctEntries(paths: readonly Path[], disk: Disk): Entry[] {
  return withoutRepeatedPlaces(toEntries(paths, disk), disk);
}

export function withoutRepeatedPlaces(entries: Entry[], disk: Disk): Entry[] {
  if (entries.length > MANY_PATHS) keepHeapSmall(entries.length);
  if (entries.length < 2 || (disk.firstMounts.size === 0 && areInStrictOrder(entries))) return entries;
  const seen = new PlaceMap<true>(entries.length);
  return entries.filter(({ folder, name }) => seen.add(disk.firstMounts.get(folder) ?? folder, name, true));
}
