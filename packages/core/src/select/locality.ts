import type { Entry } from '../template/context.js';

const BATCH_SIZE = 4096;

/**
 * The sorted entries, or copies of them that lie in memory in their new order. Sorting scatters a long list, and each
 * of the many passes that plan its moves would then miss the processor's cache at every entry.
 */
export function sideBySide(sorted: Entry[], listed: readonly Entry[]): Entry[] {
  if (sorted.every((entry, index) => entry === listed[index] || entry === listed.at(-1 - index))) return sorted;
  const copies: Entry[] = [];
  for (let first = 0; first < sorted.length; first += BATCH_SIZE) {
    const batch = sorted.slice(first, first + BATCH_SIZE);
    // No name holds a slash.
    const joined = batch.map(({ name }) => name).join('/');
    joined.split('/').forEach((name, index) => {
      const { dir, folder, facts } = batch[index]!;
      copies.push(facts ? { dir, name, folder, facts } : { dir, name, folder });
    });
  }
  return copies;
}
