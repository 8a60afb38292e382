import { closeSync, constants, lstatSync, openSync, readSync, type Stats } from 'node:fs';
import { forSystem, hashBytes, pathOf, type Problems } from '@npaths/core/internal/paths';
import { digestFile, type Entry } from '@npaths/core/internal/template';

const SAMPLE_BYTES = 64;
const LARGE_BYTES = 256 * 1024;
// It was a regular file a moment ago, and must not have become a link or a pipe that blocks.
const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
const CHANGED = 'changed while it was being read';

const sampleBytes = Buffer.alloc(SAMPLE_BYTES);

/** Regular files that are not empty, each device and inode once. */
export function findCandidates(entries: readonly Entry[], problems: Problems): Candidate[] {
  const byDevice = new Map<number, Map<number, Candidate>>();
  for (const entry of entries) {
    const path = forSystem(pathOf(entry));
    try {
      const stats = lstatSync(path);
      if (stats.size === 0 || (stats.mode & constants.S_IFMT) !== constants.S_IFREG) continue;
      const byInode = byDevice.get(stats.dev) ?? byDevice.set(stats.dev, new Map()).get(stats.dev)!;
      const known = byInode.get(stats.ino);
      if (known) known.entries.push(entry);
      else byInode.set(stats.ino, new Candidate([entry], path, stats, problems));
    } catch (error) {
      problems.addError(pathOf(entry), error);
    }
  }
  return [...byDevice.values()].flatMap((byInode) => [...byInode.values()]);
}

/** A file that might have a copy. Its first failure is reported, and every reading gives nothing from then on. */
export class Candidate {
  readonly size: number;
  isSound = true;
  private wasReadWhole = false;
  private readonly inode: number;
  private readonly changedAt: number;
  private readonly modifiedAt: number;
  private knownDigest: string | undefined;

  constructor(
    /** Its names in the list. */
    readonly entries: Entry[],
    private readonly path: string | Buffer,
    stats: Stats,
    private readonly problems: Problems,
  ) {
    this.size = stats.size;
    this.inode = stats.ino;
    this.changedAt = stats.ctimeMs;
    this.modifiedAt = stats.mtimeMs;
  }

  /** A hash of the middle and, where that could spare much reading, of the start and the end. */
  sample(): number | undefined {
    const length = Math.min(SAMPLE_BYTES, this.size);
    const last = this.size - length;
    return this.open((fd) => {
      const middle = hashAt(fd, Math.floor(last / 2), length);
      return this.size < LARGE_BYTES ? middle : middle + 3 * hashAt(fd, 0, length) + 7 * hashAt(fd, last, length);
    });
  }

  digest(): string | undefined {
    return (this.knownDigest ??= this.read((fd) => digestFile(fd, 'sha256')));
  }

  read<T>(use: (fd: number) => T): T | undefined {
    this.wasReadWhole = true;
    return this.open(use);
  }

  isUnchanged(): boolean {
    if (!this.wasReadWhole || !this.isSound) return this.isSound;
    try {
      const { size, ino, ctimeMs, mtimeMs } = lstatSync(this.path);
      if (size !== this.size || ino !== this.inode || ctimeMs !== this.changedAt || mtimeMs !== this.modifiedAt)
        throw new Error(CHANGED);
    } catch (error) {
      this.fail(error);
    }
    return this.isSound;
  }

  private open<T>(use: (fd: number) => T): T | undefined {
    if (!this.isSound) return undefined;
    let fd: number | undefined;
    try {
      return use((fd = openSync(this.path, READ_FLAGS)));
    } catch (error) {
      return this.fail(error);
    } finally {
      if (fd !== undefined) closeSync(fd);
    }
  }

  private fail(error: unknown): undefined {
    this.isSound = false;
    this.problems.addError(pathOf(this.entries[0]!), error);
  }
}

function hashAt(fd: number, position: number, length: number): number {
  if (readSync(fd, sampleBytes, 0, length, position) !== length) throw new Error(CHANGED);
  return hashBytes(sampleBytes, 0, length);
}
