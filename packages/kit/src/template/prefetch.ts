import { forSystem, pathOf } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently, jobsFor, loadCrypto, type FileSystem } from '@npaths/core/internal/system';
import type { Entry } from './context.js';
import { checkRegularFile, factsOf, READ_FLAGS, STATS_FACT, type FileStats } from './facts.js';

const BLOCK_BYTES = 256 * 1024;
const SECOND_NS = 1_000_000_000n;

/** On a slow volume, reads what `statsOf` will be asked for, many files at a time. */
export function prefetchStats(entries: readonly Entry[]): Promise<void> {
  return prefetch(entries, STATS_FACT, async (path, fileSystem): Promise<FileStats> => {
    const { size, mtimeNs, atimeNs, birthtimeNs } = await fileSystem.stat(path, { bigint: true });
    return { size: Number(size), mtime: toMs(mtimeNs), atime: toMs(atimeNs), btime: toMs(birthtimeNs) };
  });
}

/** The same for `digestOf`. */
export function prefetchDigests(entries: readonly Entry[], algorithm: string): Promise<void> {
  const spareBlocks: Buffer[] = [];
  return prefetch(entries, algorithm, async (path, fileSystem): Promise<string> => {
    const fd = await fileSystem.open(path, READ_FLAGS);
    const block = spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
    try {
      checkRegularFile(await fileSystem.fstat(fd, { bigint: true }));
      const hash = loadCrypto().createHash(algorithm);
      for (;;) {
        const length = await fileSystem.read(fd, block, 0, block.length, null);
        if (length === 0) return hash.digest('hex');
        hash.update(block.subarray(0, length));
      }
    } finally {
      spareBlocks.push(block);
      await fileSystem.close(fd);
    }
  });
}

/** How many of these files to read at a time. Asking about each folder would cost more than it could save. */
export function jobsForEntries(entries: readonly Entry[]): number {
  if (entries.length < 2) return 1;
  const folders = new Set([entries[0]!.folder, entries.at(-1)!.folder]);
  return Math.max(...Array.from(folders, ({ prefix }) => jobsFor(prefix)));
}

/** A failure is left for the plain read to meet again and report, so errors are the same with any `-j`. */
async function prefetch(
  entries: readonly Entry[],
  fact: string,
  read: (path: string | Buffer, fileSystem: FileSystem) => Promise<unknown>,
): Promise<void> {
  const jobs = jobsForEntries(entries);
  if (jobs === 1) return;
  await forEachConcurrently(entries, jobs, async (entry) => {
    if (entry.facts?.has(fact)) return;
    const value = await read(forSystem(pathOf(entry)), fileSystemFor(jobs)).catch(() => undefined);
    if (value !== undefined) factsOf(entry).set(fact, value);
  });
}

/** Rounds as Node does for `mtimeMs`, so that both ways of reading give equal times. */
function toMs(nanoseconds: bigint): number {
  return Number(nanoseconds / SECOND_NS) * 1000 + Number(nanoseconds % SECOND_NS) / 1e6;
}
