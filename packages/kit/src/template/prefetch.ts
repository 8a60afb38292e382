import {
  blockingFileSystem,
  digestFile,
  fileSystemAt,
  forSystem,
  pathOf,
  withOpenFile,
  type FileSystem,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from './context.js';
import { checkRegularFile, factsOf, STATS_FACT, type FileStats } from './facts.js';

const SECOND_NS = 1_000_000_000n;

/** On a slow volume, reads what `statsOf` will be asked for, many files at a time. */
export function prefetchStats(entries: readonly Entry[]): Promise<void> {
  return prefetch(entries, STATS_FACT, async (path, fileSystem): Promise<FileStats> => {
    const { size, mtimeNs, atimeNs, birthtimeNs } = await fileSystem.stat(forSystem(path), { bigint: true });
    return { size: Number(size), mtime: toMs(mtimeNs), atime: toMs(atimeNs), btime: toMs(birthtimeNs) };
  });
}

/** The same for `digestOf`. */
export function prefetchDigests(entries: readonly Entry[], algorithm: string): Promise<void> {
  return prefetch(entries, algorithm, (path, fileSystem) =>
    withOpenFile(fileSystem, { path }, async (file) => {
      checkRegularFile(await fileSystem.fstat(file.fd, { bigint: true }));
      return digestFile(fileSystem, file, algorithm);
    }),
  );
}

/** The filesystem to read these files with. Asking about each folder would cost more than it could save. */
export function fileSystemOfEntries(entries: readonly Entry[]): FileSystem {
  if (entries.length < 2) return blockingFileSystem;
  return fileSystemAt(entries[0]!.folder.prefix, entries.at(-1)!.folder.prefix);
}

/** A failure is left for the plain read to meet again and report, so errors are the same with any `-j`. */
async function prefetch(
  entries: readonly Entry[],
  fact: string,
  read: (path: Path, fileSystem: FileSystem) => Promise<unknown>,
): Promise<void> {
  const fileSystem = fileSystemOfEntries(entries);
  // With nothing to overlap, a file is read only when its value is asked for.
  if (fileSystem.jobs === 1) return;
  await fileSystem.forEach(entries, async (entry) => {
    if (entry.facts?.has(fact)) return;
    const value = await read(pathOf(entry), fileSystem).catch(() => undefined);
    if (value !== undefined) factsOf(entry).set(fact, value);
  });
}

/** Rounds as Node does for `mtimeMs`, so that both ways of reading give equal times. */
function toMs(nanoseconds: bigint): number {
  return Number(nanoseconds / SECOND_NS) * 1000 + Number(nanoseconds % SECOND_NS) / 1e6;
}
