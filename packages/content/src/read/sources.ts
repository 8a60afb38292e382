import { constants, fstatSync, type BigIntStats } from 'node:fs';
import {
  blockingFileSystem,
  FileIndex,
  fileSystemAt,
  forSystem,
  getOrAdd,
  pathError,
  pathOf,
  Problems,
  statIfExists,
  STDIN,
  STDOUT,
  tryOr,
  type ExaminedFile,
  type FileRef,
  type FileSystem,
  type Path,
  type Spelled,
  type Watcher,
} from '@npaths/core/internal';
import { permissionsOf, UNRESTRICTED, type Permissions } from '../write/permissions.js';
import { FileBlocks, type Meter } from './blocks.js';

/** A file that has been found readable. */
export interface Source<E extends Spelled = Spelled> {
  readonly entry: E;
  readonly path: Path;
  readonly isStdin: boolean;
  /** Whether it can be opened a second time and give the same bytes, which a pipe cannot. */
  readonly isRereadable: boolean;
  /** The most that an output made from it may allow. */
  readonly permissions: Permissions;
  /** For a regular file that has been opened: its `stampOf` when it first was. */
  stamp: number | undefined;
}

/** For so few, finding out whether the volume is slow would cost what it saves. */
const FEW_FILES = 4;
// The largest prime that a number holds exactly.
const STAMP_MODULUS = 2n ** 53n - 111n;

/** All the files that a run reads, checked before anything is written. */
export class Sources<E extends Spelled> {
  readonly meter: Meter;
  /** Suits the sources' volume, once they are checked. */
  fileSystem = blockingFileSystem;
  private readonly files = new FileIndex<FileRef, CheckedFile>();
  private readonly permissions = new Map<string, Permissions>();
  private hasStream = false;

  constructor(watcher: Watcher) {
    this.meter = { watcher, total: 0, done: 0 };
  }

  async check(entries: readonly E[], isStdin: (entry: E) => boolean): Promise<Source<E>[]> {
    if (entries.length > FEW_FILES) this.fileSystem = fileSystemAt(entries[0]!.dir);
    const { fileSystem } = this;
    const sources = new Array<Source<E>>(entries.length);
    const errors = new Map<number, unknown>();
    await fileSystem.forEach(entries, async (entry, index) => {
      try {
        const path = isStdin(entry) ? undefined : pathOf(entry);
        const stats = path === undefined ? fstatSync(STDIN, { bigint: true }) : await statReadable(fileSystem, path);
        sources[index] = this.admit(entry, path, stats);
      } catch (error) {
        errors.set(index, error);
      }
    });
    const problems = new Problems();
    for (const index of [...errors.keys()].sort((one, other) => one - other))
      problems.addError(pathOf(entries[index]!), errors.get(index));
    problems.throwIfAny();
    if (this.hasStream) this.meter.total = 0;
    return sources;
  }

  /** An inode number may be shared. A file is another one if its size and time differ from an unchanged source's. */
  includes(file: ExaminedFile): boolean {
    return this.files.candidates(file).some(({ path, stamp }) => {
      const now = statIfExists(path, { followsLinks: true });
      if (now === undefined || stampOf(now) !== stamp) return true;
      return now.size === file.stats.size || now.mtimeNs === file.stats.mtimeNs;
    });
  }

  /** Whether stdout goes to one of the sources, as after `>> source`. */
  includesStdout(): boolean {
    // Windows cannot examine every stream that it can write to.
    const stats = tryOr(() => fstatSync(STDOUT, { bigint: true }), undefined);
    return stats !== undefined && stats.isFile() && this.includes({ path: '/dev/stdout', stats });
  }

  open(source: Source): FileBlocks {
    const { path, isStdin } = source;
    const file = isStdin ? new FileBlocks(STDIN, path, this.meter) : FileBlocks.open(path, this.meter);
    this.noteOpened(source, file.stats);
    return file;
  }

  /** For a look at files that will be read again, which is no progress. */
  unmetered<T>(look: () => Promise<T>): Promise<T> {
    const { done } = this.meter;
    return look().finally(() => (this.meter.done = done));
  }

  /** For `checkUnchanged`. Call it with the descriptor's stats, before reading a source that `open` did not open. */
  noteOpened(source: Source, stats: BigIntStats): void {
    if (stats.isFile()) source.stamp ??= stampOf(stats);
  }

  /** Refuses the sources that were written to, replaced or removed since they were opened. */
  async checkUnchanged(sources: readonly Source[]): Promise<void> {
    const { fileSystem: fs } = this;
    await fs.forEach(sources, async ({ path, isStdin, stamp }) => {
      if (stamp === undefined) return;
      const examining = isStdin ? fs.fstat(STDIN, { bigint: true }) : fs.stat(forSystem(path), { bigint: true });
      if ((await examining.then(stampOf, () => undefined)) !== stamp)
        throw pathError(path, 'changed while it was being read; try again when nothing writes to it, or use a copy');
    });
  }

  private admit(entry: E, ownPath: Path | undefined, stats: BigIntStats): Source<E> {
    const isStdin = ownPath === undefined;
    const path = ownPath ?? 'stdin';
    if (stats.isDirectory()) throw pathError(path, 'is a folder; -R (--recursive) takes the files beneath it');
    const isFile = stats.isFile();
    if (isFile) this.files.add(new CheckedFile(isStdin ? '/dev/stdin' : path, stats.dev, stats.ino, stampOf(stats)));
    this.hasStream ||= !isFile;
    this.meter.total += Number(stats.size);
    return {
      entry,
      path,
      isStdin,
      isRereadable: isFile && !isStdin,
      permissions: isFile ? this.sharedPermissions(stats) : UNRESTRICTED,
      stamp: undefined,
    };
  }

  /** One object serves all the sources that have the same, as there may be 100,000. */
  private sharedPermissions(stats: BigIntStats): Permissions {
    return getOrAdd(this.permissions, `${stats.mode} ${stats.uid} ${stats.gid}`, () => permissionsOf(stats));
  }
}

/** One small object for each source, as the whole stats of 100,000 would take 100 MB. */
class CheckedFile implements FileRef {
  constructor(
    readonly path: Path,
    readonly dev: bigint,
    readonly ino: bigint,
    readonly stamp: number,
  ) {}

  get stats(): FileRef['stats'] {
    return this;
  }
}

async function statReadable(fileSystem: FileSystem, path: Path): Promise<BigIntStats> {
  const stats = await fileSystem.stat(forSystem(path), { bigint: true });
  await fileSystem.access(forSystem(path), constants.R_OK);
  return stats;
}

/** One number for what changes with a file's content, as there may be 100,000 sources to remember. */
function stampOf({ ino, size, mtimeNs, ctimeNs }: ExaminedFile['stats']): number {
  return Number([ino, size, mtimeNs, ctimeNs].reduce((stamp, value) => (stamp << 64n) + value) % STAMP_MODULUS);
}
