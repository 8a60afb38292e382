import { groupBy } from '@npaths/core/internal/system';
import { distinctFiles } from '../files/file-index.js';
import type { ListedFile } from '../files/listed-file.js';
import { sampleFiles } from './sample.js';

// Comparing with one file after another is fastest while few differ, but quadratic if many do. Hashing takes over.
export const MAX_COMPARE_ROUNDS = 2;

/**
 * Splits files into sets that may have the same bytes: by key and size, and then by a sample. Only a set that
 * `needsReading` is sampled. Each file is in one set under one name, or has an error.
 */
export async function splitIntoAlike(
  files: readonly ListedFile[],
  needsReading: (set: readonly ListedFile[]) => boolean,
  jobs: number,
): Promise<ListedFile[][]> {
  const bySize = groupBy(files, ({ key, size }) => (key === undefined ? size : `${size} ${key}`));
  const settled: ListedFile[][] = [];
  const unsettled: ListedFile[][] = [];
  for (const names of bySize.values()) {
    // Hard links are merged now, to spare reading them. Other names of one file are rare, and can wait.
    const set = names.length > 1 && names.some(({ stats }) => stats.nlink > 1) ? distinctFiles(names) : names;
    (needsReading(set) ? unsettled : settled).push(set);
  }
  await sampleFiles(unsettled.flat(), jobs);
  for (const set of unsettled) {
    for (const alike of splitBy(set, ({ sample }) => sample))
      settled.push(alike.length > 1 ? distinctFiles(alike) : alike);
  }
  return settled;
}

/** Files that have no value are left out. */
export function splitBy(files: readonly ListedFile[], valueOf: (file: ListedFile) => unknown): ListedFile[][] {
  const sets = groupBy(files, valueOf);
  sets.delete(undefined);
  return [...sets.values()];
}
