import { constants, lstatSync, type BigIntStats } from 'node:fs';
import { forSystem, pathOf, type FileRef, type Path, type Problems } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/core/internal/template';

/** `unknown` is a path that could not be looked up. */
export type Kind = 'file' | 'folder' | 'link' | 'special' | 'unknown';

const KINDS = new Map<number, Kind>([
  [constants.S_IFREG, 'file'],
  [constants.S_IFDIR, 'folder'],
  [constants.S_IFLNK, 'link'],
]);
const EXACT = { bigint: true } as const;

/** Looks up each entry, without following links. */
export async function statFiles(entries: readonly Entry[], jobs: number): Promise<ListedFile[]> {
  if (jobs === 1) return entries.map(statFile);
  const files = new Array<ListedFile>(entries.length);
  await forEachConcurrently(entries, jobs, async (entry, index) => {
    const path = pathOf(entry);
    try {
      files[index] = new ListedFile(entry, path, await fileSystemFor(jobs).lstat(forSystem(path), EXACT));
    } catch (error) {
      files[index] = new ListedFile(entry, path, undefined, error);
    }
  });
  return files;
}

export function statFile(entry: Entry): ListedFile {
  const path = pathOf(entry);
  try {
    return new ListedFile(entry, path, lstatSync(forSystem(path), EXACT));
  } catch (error) {
    return new ListedFile(entry, path, undefined, error);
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
  readonly hasHardLinks: boolean;
  /** Only these fields are kept, as whole stats take a kilobyte. */
  readonly stats: Pick<BigIntStats, 'dev' | 'ino' | 'ctimeNs' | 'mtimeNs'>;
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
    stats: BigIntStats | undefined,
    /** The first failure. Nothing more is read after it. */
    public error?: unknown,
  ) {
    this.kind = stats ? (KINDS.get(Number(stats.mode) & constants.S_IFMT) ?? 'special') : 'unknown';
    this.size = Number(stats?.size ?? 0);
    this.hasHardLinks = stats !== undefined && stats.nlink > 1n;
    this.stats = stats
      ? { dev: stats.dev, ino: stats.ino, ctimeNs: stats.ctimeNs, mtimeNs: stats.mtimeNs }
      : { dev: -1n, ino: -1n, ctimeNs: 0n, mtimeNs: 0n };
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
