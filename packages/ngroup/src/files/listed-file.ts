import { constants } from 'node:fs';
import { forSystem, pathOf, type FileRef, type Path, type Problems } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/kit/template';
import { blockingCallsFor, toFileStats, type BlockingCalls, type FileStats } from './blocking-calls.js';

/** `unknown` is a path that could not be looked up. */
export type Kind = 'file' | 'folder' | 'link' | 'special' | 'unknown';

const KINDS = new Map<number, Kind>([
  [constants.S_IFREG, 'file'],
  [constants.S_IFDIR, 'folder'],
  [constants.S_IFLNK, 'link'],
]);
const NO_STATS: FileStats = { dev: -1n, ino: -1n, ctime: 0, mtime: 0, mode: 0, nlink: 0, size: 0 };

/** Looks up each entry, without following links. */
export async function statFiles(entries: readonly Entry[], jobs: number): Promise<ListedFile[]> {
  if (jobs === 1) {
    const calls = blockingCallsFor(entries.length);
    return entries.map((entry) => statFile(entry, calls));
  }
  const files = new Array<ListedFile>(entries.length);
  await forEachConcurrently(entries, jobs, async (entry, index) => {
    const path = pathOf(entry);
    try {
      const stats = await fileSystemFor(jobs).lstat(forSystem(path), { bigint: true });
      files[index] = new ListedFile(entry, path, toFileStats(stats));
    } catch (error) {
      files[index] = new ListedFile(entry, path, NO_STATS, error);
    }
  });
  return files;
}

export function statFile(entry: Entry, calls: BlockingCalls = blockingCallsFor(1)): ListedFile {
  const path = pathOf(entry);
  try {
    return new ListedFile(entry, path, calls.lstat(forSystem(path)));
  } catch (error) {
    return new ListedFile(entry, path, NO_STATS, error);
  }
}

/** In the order of the list, whatever the order in which the errors came. */
export function reportErrors(files: readonly ListedFile[], problems: Problems): void {
  for (const file of files) if (!file.isSound) problems.addError(file.path, file.original.error);
}

/** An entry, and what has been found out about its file. */
export class ListedFile implements FileRef {
  readonly kind: Kind;
  readonly size: number;
  /** What `--by` gives. */
  key: string | undefined;
  sample: number | undefined;
  digest: string | undefined;
  wasReadWhole = false;
  /** An earlier name of the same file, which is read in its place. */
  sameAs: ListedFile | undefined;

  constructor(
    readonly entry: Entry,
    readonly path: Path,
    readonly stats: FileStats,
    /** The first failure. Nothing more is read after it. */
    public error?: unknown,
  ) {
    this.kind = stats === NO_STATS ? 'unknown' : (KINDS.get(stats.mode & constants.S_IFMT) ?? 'special');
    this.size = stats.size;
  }

  get original(): ListedFile {
    return this.sameAs?.original ?? this;
  }

  get isSound(): boolean {
    return this.original.error === undefined;
  }

  /** Empty files are all alike, and each is there for its name, so none counts as a copy. */
  get hasContent(): boolean {
    return this.kind === 'file' && this.size > 0;
  }
}
