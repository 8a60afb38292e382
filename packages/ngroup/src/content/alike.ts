import { groupBy, isSurelySameFile } from '@npaths/core/internal';
import type { ListedFile } from '../files/listed-file.js';
import { mergeNames } from '../files/same-file.js';
import type { FileReader } from './file-reader.js';

// Comparing with one file after another is fastest while few differ, but quadratic if many do. Hashing takes over.
export const MAX_COMPARE_ROUNDS = 2;

/**
 * Splits files into sets that may have the same bytes: by key and size, and then by a sample. Only a set that
 * `needsReading` is sampled. Each file is in one set, or has `sameAs` or an error.
 */
export async function splitIntoAlike(
  files: readonly ListedFile[],
  needsReading: (set: readonly ListedFile[]) => boolean,
  reader: FileReader,
): Promise<ListedFile[][]> {
  const bySize = splitBy(files, ({ key, size }) => (key === undefined ? size : `${size} ${key}`));
  const sets = mergeNames(bySize, isSurelySameFile);
  const unsettled = new Set(sets.filter(needsReading));
  await reader.sample([...unsettled].flat());
  return sets.flatMap((set) => (unsettled.has(set) ? splitBy(set, ({ sample }) => sample) : [set]));
}

/** Files that have no value are left out. */
export function splitBy(files: readonly ListedFile[], valueOf: (file: ListedFile) => unknown): ListedFile[][] {
  const sets = groupBy(files, valueOf);
  sets.delete(undefined);
  return [...sets.values()];
}
