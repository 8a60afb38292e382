import { accessSync, constants, fstatSync, statSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { pathError, Problems } from '../paths/errors.js';
import { FileSet, type FileRef } from '../paths/identity.js';
import { pathOf, type Spelled } from '../paths/name.js';
import { STDIN, STDOUT } from '../system/io.js';
import type { Watcher } from '../system/watcher.js';
import { FileBlocks, type Meter } from './blocks.js';
import { statIfPossible } from './stat.js';

/** A file that has been found readable. */
export interface Source<E extends Spelled = Spelled> {
  readonly entry: E;
  readonly path: Path;
  readonly isStdin: boolean;
  /** Whether it can be opened a second time and give the same bytes, which a pipe cannot. */
  readonly isRereadable: boolean;
  /** The most that an output made from it may allow. */
  readonly mode: number;
  /** For a regular file that has been opened: its `stampOf` when it first was. */
  stamp: number | undefined;
}

const READ_WRITE = 0o666;
// The largest prime that a number holds exactly.
const STAMP_MODULUS = 2n ** 53n - 111n;

/** All the files that a run reads, checked before anything is written. */
export class Sources<E extends Spelled> {
  readonly meter: Meter;
  private readonly files = new FileSet();
  private hasStream = false;

  constructor(watcher: Watcher) {
    this.meter = { watcher, total: 0, done: 0 };
  }

  check(entries: readonly E[], isStdin: (entry: E) => boolean): Source<E>[] {
    const problems = new Problems();
    const sources = entries.map((entry) => problems.attempt(pathOf(entry), () => this.admit(entry, isStdin(entry)))!);
    problems.throwIfAny();
    if (this.hasStream) this.meter.total = 0;
    return sources;
  }

  includes(file: FileRef): boolean {
    return this.files.has(file);
  }

  /** Whether stdout goes to one of the sources, as after `>> source`. */
  includesStdout(): boolean {
    const stats = fstatSync(STDOUT, { bigint: true });
    return stats.isFile() && this.includes({ path: '/dev/stdout', stats });
  }

  open(source: Source): FileBlocks {
    const { path, isStdin } = source;
    const file = isStdin ? new FileBlocks(STDIN, path, this.meter) : FileBlocks.open(path, this.meter);
    if (file.stats.isFile()) source.stamp ??= stampOf(file.stats);
    return file;
  }

  /** Whether it was written to, replaced or removed since it was first opened. Then outputs may lack some of it. */
  hasChanged({ path, isStdin, stamp }: Source): boolean {
    if (stamp === undefined) return false;
    const stats = isStdin ? fstatSync(STDIN, { bigint: true }) : statIfPossible(path);
    return stats === undefined || stampOf(stats) !== stamp;
  }

  private admit(entry: E, isStdin: boolean): Source<E> {
    const path = isStdin ? 'stdin' : pathOf(entry);
    const stats = isStdin ? fstatSync(STDIN, { bigint: true }) : statSync(forSystem(path), { bigint: true });
    if (stats.isDirectory()) throw pathError(path, 'is a folder; -R (--recursive) takes the files beneath it');
    if (!isStdin) accessSync(forSystem(path), constants.R_OK);
    const isFile = stats.isFile();
    if (isFile) this.files.add({ path: isStdin ? '/dev/stdin' : path, stats });
    this.hasStream ||= !isFile;
    this.meter.total += Number(stats.size);
    return {
      entry,
      path,
      isStdin,
      isRereadable: isFile && !isStdin,
      mode: isFile ? Number(stats.mode) & READ_WRITE : READ_WRITE,
      stamp: undefined,
    };
  }
}

/** One number for what changes with a file's content, as there may be 100,000 sources to remember. */
function stampOf({ ino, size, mtimeNs, ctimeNs }: BigIntStats): number {
  return Number([ino, size, mtimeNs, ctimeNs].reduce((stamp, value) => (stamp << 64n) + value) % STAMP_MODULUS);
}
