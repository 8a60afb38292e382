import { asDir, FileIndex, mayBeSameCopy } from '@npaths/core/internal';
import type { ListedFile } from './listed-file.js';

/** It resolves no path, as entries know their real folders. */
export function indexOf(files: readonly ListedFile[] = []): FileIndex<ListedFile> {
  const index = new FileIndex<ListedFile>(({ entry }) => asDir(entry.folder.path) + entry.name);
  for (const file of files) if (file.kind !== 'unknown') index.add(file);
  return index;
}

/** The files of the index that may be this file under another name. */
export function otherNamesOf(file: ListedFile, index: FileIndex<ListedFile>): ListedFile[] {
  return index.candidatesOnAnyDevice(file).filter((other) => mayBeSameCopy(file, other));
}

/**
 * Keeps one name of each file in each set. The other names get `sameAs`.
 * Before the bytes have been compared only `isSurelySameFile` may decide, and afterwards `mayBeSameCopy`.
 */
export function mergeNames(
  sets: readonly ListedFile[][],
  isSame: (one: ListedFile, other: ListedFile) => boolean,
): ListedFile[][] {
  // A new index asks the volume about itself, so the sets share one.
  const index = indexOf();
  return sets.map((set) => {
    if (set.length < 2) return set;
    const kept = new Set<ListedFile>();
    for (const file of set) {
      file.sameAs ??= index.candidatesOnAnyDevice(file).find((other) => kept.has(other) && isSame(file, other));
      if (file.sameAs !== undefined) continue;
      kept.add(file);
      if (file.kind !== 'unknown') index.add(file);
    }
    return [...kept];
  });
}
