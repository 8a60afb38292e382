import type { BigIntStats } from 'node:fs';
import {
  forSystem,
  pathOf,
  realPath,
  splitPath,
  tryTo,
  type Disk,
  type ExaminedFile,
  type FileSystem,
  type Path,
  type Problems,
} from '@npaths/core/internal';
import { fileSystemOfEntries, type Entry } from '@npaths/kit/template';

/** `unknown` is a path that could not be looked up. */
export type Kind = 'file' | 'folder' | 'link' | 'special' | 'unknown';

const NO_STATS = { dev: -1n, ino: -1n, size: 0n, mtimeNs: 0n, ctimeNs: 0n };

/** Looks up each entry, without following links. */
export async function statFiles(
  entries: readonly Entry[],
  fileSystem: FileSystem = fileSystemOfEntries(entries),
): Promise<ListedFile[]> {
  const files = new Array<ListedFile>(entries.length);
  await fileSystem.forEach(entries, (entry, index) =>
    fileSystem.lstat(forSystem(pathOf(entry)), { bigint: true }).then(
      (stats) => (files[index] = new ListedFile(entry, stats)),
      (error) => (files[index] = new ListedFile(entry, undefined, error)),
    ),
  );
  return files;
}

/** Sets `target` on each symbolic link that is not broken. */
export async function followLinks(files: readonly ListedFile[], disk: Disk): Promise<void> {
  const targetOf = new Map<ListedFile, Entry>();
  for (const file of files)
    if (file.kind === 'link') tryTo(() => targetOf.set(file, disk.locate(splitPath(realPath(file.path)))));
  const targets = await statFiles([...targetOf.values()]);
  [...targetOf.keys()].forEach((link, index) => (link.target = targets[index]));
}

/** In the order of the list, whatever the order in which the errors came. */
export function reportErrors(files: readonly ListedFile[], problems: Problems): void {
  for (const file of files) if (!file.isSound) problems.addError(file.path, file.original.error);
}

/** An entry, and what has been found out about its file. */
export class ListedFile implements ExaminedFile {
  readonly path: Path;
  readonly stats: ExaminedFile['stats'];
  readonly kind: Kind;
  readonly size: number;
  /** What `--by` gives. */
  key: string | undefined;
  sample: number | undefined;
  digest: string | undefined;
  wasReadWhole = false;
  /** An earlier name of the same file, which stands for it. */
  sameAs: ListedFile | undefined;
  /** What a symbolic link leads to. */
  target: ListedFile | undefined;

  constructor(
    readonly entry: Entry,
    stats: BigIntStats | undefined,
    /** The first failure. Nothing more is read after it. */
    public error?: unknown,
  ) {
    // Whole stats take a kilobyte, which is too much to keep for each file.
    const { dev, ino, size, mtimeNs, ctimeNs } = stats ?? NO_STATS;
    this.path = pathOf(entry);
    this.stats = { dev, ino, size, mtimeNs, ctimeNs };
    this.kind = stats ? kindOf(stats) : 'unknown';
    this.size = Number(size);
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

function kindOf(stats: BigIntStats): Kind {
  if (stats.isFile()) return 'file';
  if (stats.isDirectory()) return 'folder';
  return stats.isSymbolicLink() ? 'link' : 'special';
}

export const entryOf = ({ entry }: ListedFile): Entry => entry;
