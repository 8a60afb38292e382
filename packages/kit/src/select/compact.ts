import type { Entry } from '../template/context.js';

const BATCH_SIZE = 4096;
const MIN_ENTRIES = 20_000;
const SAMPLES = 64;

/**
 * The sorted entries or, if sorting has scattered them, copies that lie in memory in their new order. Each pass of a
 * plan would otherwise miss the processor's cache at every entry, which makes a shuffled rename a fifth slower.
 */
export function compactIfScattered(sorted: Entry[], listed: readonly Entry[]): Entry[] {
  if (sorted.length < MIN_ENTRIES || !isScattered(sorted, listed)) return sorted;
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

/** Whether most of the first entries were not next to each other in the list. */
function isScattered(sorted: readonly Entry[], listed: readonly Entry[]): boolean {
  const first = listed.indexOf(sorted[0]!);
  const near = new Set(listed.slice(Math.max(0, first - 2 * SAMPLES), first + 2 * SAMPLES));
  return sorted.slice(0, SAMPLES).filter((entry) => near.has(entry)).length < SAMPLES / 4;
}
