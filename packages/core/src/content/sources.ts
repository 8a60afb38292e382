import { accessSync, constants, fstatSync, statSync, type Stats } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { pathError, Problems } from '../paths/errors.js';
import { pathOf, type Spelled } from '../paths/name.js';
import { getOrAdd } from '../system/collections.js';
import { STDIN } from '../system/io.js';
import type { Watcher } from '../system/watcher.js';
import { FileBlocks, type Meter } from './blocks.js';

/** A file that has been found readable. */
export interface Source<E extends Spelled = Spelled> {
  readonly entry: E;
  readonly path: Path;
  readonly isStdin: boolean;
  /** Whether it can be opened a second time and give the same bytes, which a pipe cannot. */
  readonly isRereadable: boolean;
  /** The most that an output made from it may allow. */
  readonly mode: number;
}

const READ_WRITE = 0o666;

/** All the files that a run reads, checked before anything is written. */
export class Sources<E extends Spelled> {
  readonly meter: Meter;
  private readonly inodesByDevice = new Map<number, Set<number>>();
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

  includes(stats: Stats | undefined): boolean {
    return stats !== undefined && this.inodesByDevice.get(stats.dev)?.has(stats.ino) === true;
  }

  open({ path, isStdin }: Source): FileBlocks {
    return isStdin ? new FileBlocks(STDIN, path, this.meter) : FileBlocks.open(path, this.meter);
  }

  private admit(entry: E, isStdin: boolean): Source<E> {
    const path = isStdin ? 'stdin' : pathOf(entry);
    const stats = isStdin ? fstatSync(STDIN) : statSync(forSystem(path));
    if (stats.isDirectory()) throw pathError(path, 'is a folder; -R (--recursive) takes the files beneath it');
    if (!isStdin) accessSync(forSystem(path), constants.R_OK);
    const isFile = stats.isFile();
    if (isFile) getOrAdd(this.inodesByDevice, stats.dev, () => new Set<number>()).add(stats.ino);
    this.hasStream ||= !isFile;
    this.meter.total += stats.size;
    return {
      entry,
      path,
      isStdin,
      isRereadable: isFile && !isStdin,
      mode: isFile ? stats.mode & READ_WRITE : READ_WRITE,
    };
  }
}
