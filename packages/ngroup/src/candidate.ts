import { constants, lstatSync, readSync, type Stats } from 'node:fs';
import { forSystem, type Path } from '@npaths/core/paths/bytes.js';
import type { Problems } from '@npaths/core/paths/failure.js';
import { hashBytes } from '@npaths/core/paths/hash-index.js';
import { pathOf } from '@npaths/core/paths/name.js';
import { getOrAdd } from '@npaths/core/system/collections.js';
import { withFile } from '@npaths/core/system/io.js';
import type { Entry } from '@npaths/core/template/context.js';
import { digestFile } from '@npaths/core/template/facts.js';

const SAMPLE_BYTES = 128;
const LARGE_BYTES = 256 * 1024;
// It was a regular file a moment ago, and must not have become a link or a pipe that blocks.
const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
const CHANGED = 'changed while it was being read';

const sampleBytes = Buffer.alloc(3 * SAMPLE_BYTES);

/** Regular files that are not empty, each device and inode once. */
export function findCandidates(entries: readonly Entry[], problems: Problems): Candidate[] {
  const inodesByDevice = new Map<number, Set<number>>();
  const candidates: Candidate[] = [];
  for (const entry of entries) {
    const path = pathOf(entry);
    const stats = problems.attempt(path, () => lstatSync(forSystem(path)));
    if (!stats?.isFile() || stats.size === 0) continue;
    const seen = getOrAdd(inodesByDevice, stats.dev, () => new Set<number>());
    if (seen.size < seen.add(stats.ino).size) candidates.push(new Candidate(entry, path, stats, problems));
  }
  return candidates;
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
    readonly entry: Entry,
    private readonly path: Path,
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
    const spare = this.size - length;
    return this.open((fd) => {
      let filled = 0;
      for (const position of this.size < LARGE_BYTES ? [Math.floor(spare / 2)] : [0, Math.floor(spare / 2), spare]) {
        if (readSync(fd, sampleBytes, filled, length, position) !== length) throw new Error(CHANGED);
        filled += length;
      }
      return hashBytes(sampleBytes, 0, filled);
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
    if (!this.wasReadWhole) return this.isSound;
    this.attempt(() => {
      const { size, ino, ctimeMs, mtimeMs } = lstatSync(forSystem(this.path));
      if (size !== this.size || ino !== this.inode || ctimeMs !== this.changedAt || mtimeMs !== this.modifiedAt)
        throw new Error(CHANGED);
    });
    return this.isSound;
  }

  private open<T>(use: (fd: number) => T): T | undefined {
    return this.attempt(() => withFile(this.path, READ_FLAGS, use));
  }

  private attempt<T>(action: () => T): T | undefined {
    try {
      return this.isSound ? action() : undefined;
    } catch (error) {
      this.isSound = false;
      this.problems.addError(this.path, error);
      return undefined;
    }
  }
}
