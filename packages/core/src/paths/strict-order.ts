import type { Place } from './disk.js';
import type { Folder } from './folder.js';

/**
 * Whether each folder's names come together, and all rise or all fall. That proves that no place comes twice, in a
 * fraction of the time that a `PlaceMap` takes, and it holds for most long lists.
 */
export function areInStrictOrder(places: readonly Place[]): boolean {
  const visited = new Set<Folder>();
  let lastFolder: Folder | undefined;
  let lastKey = '';
  let isRising: boolean | undefined;
  return places.every(({ folder, name }) => {
    const before = lastKey;
    lastKey = folder.key(name);
    if (folder !== lastFolder) return visited.size < visited.add((lastFolder = folder)).size;
    isRising ??= before < lastKey;
    return isRising ? before < lastKey : before > lastKey;
  });
}
