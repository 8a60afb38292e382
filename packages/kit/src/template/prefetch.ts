import { blockingFileSystem, fileSystemAt, forSystem, pathOf, type FileSystem, type Path } from '@npaths/core/internal';
import type { Context, Entry, Variable } from './context.js';
import { factsOf, STATS_FACT } from './facts.js';

const SECOND_NS = 1_000_000_000n;

/** On a slow volume, reads what `statsOf` will be asked for, many files at a time. */
export async function prefetchStats(entries: readonly Entry[]): Promise<void> {
  const fileSystem = fileSystemOfEntries(entries);
  await fileSystem.forEach(fileSystem.jobs > 1 ? entries : [], async (entry) => {
    if (entry.facts?.has(STATS_FACT)) return;
    // A failure is left for `statsOf` to meet again and report, so errors are the same with any `-j`.
    const stats = await fileSystem.stat(forSystem(pathOf(entry)), { bigint: true }).catch(() => undefined);
    if (stats === undefined) return;
    const [mtime, atime, btime] = [stats.mtimeNs, stats.atimeNs, stats.birthtimeNs].map(toMs);
    factsOf(entry).set(STATS_FACT, { size: Number(stats.size), mtime, atime, btime });
  });
}

/** The parts of a variable whose value comes from all of a file's bytes. A failure is kept until the value is asked for. */
export function fromContent(fact: string, compute: (path: Path, fileSystem: FileSystem) => Promise<string>): Variable {
  const load = async (entries: readonly Entry[]): Promise<void> => {
    const fileSystem = fileSystemOfEntries(entries);
    const readFile = async (path: Path): Promise<string> => {
      const stats = await fileSystem.stat(forSystem(path), { bigint: true });
      if (stats.isFile()) return compute(path, fileSystem);
      throw new Error(stats.isDirectory() ? 'is a folder, so it has no content' : 'is not a regular file');
    };
    await fileSystem.forEach(entries, async (entry) => {
      if (!entry.facts?.has(fact))
        factsOf(entry).set(fact, await readFile(pathOf(entry)).catch((error: Error) => error));
    });
  };
  const read = ({ entry }: Context): string => {
    const value = factsOf(entry).get(fact);
    if (typeof value === 'string') return value;
    throw value instanceof Error ? value : new Error('is not a regular file');
  };
  return { read, load, readsContent: true };
}

/** The filesystem to read these files with. Asking about each folder would cost more than it could save. */
export function fileSystemOfEntries(entries: readonly Entry[]): FileSystem {
  if (entries.length < 2) return blockingFileSystem;
  return fileSystemAt(entries[0]!.folder.prefix, entries.at(-1)!.folder.prefix);
}

/** Rounds as Node does for `mtimeMs`, so that both ways of reading give equal times. */
function toMs(nanoseconds: bigint): number {
  return Number(nanoseconds / SECOND_NS) * 1000 + Number(nanoseconds % SECOND_NS) / 1e6;
}
