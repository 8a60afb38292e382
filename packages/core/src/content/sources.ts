import { accessSync, constants, fstatSync, statSync, type Stats } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { pathError, Problems } from '../paths/failure.js';
import { identityOf, lookAt } from '../paths/inspect.js';
import { pathOf, type Spelled } from '../paths/name.js';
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
  private readonly identities = new Set<string>();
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
    return stats !== undefined && this.identities.has(identityOf(stats));
  }

  open({ path, isStdin }: Source): FileBlocks {
    return isStdin ? new FileBlocks(STDIN, path, this.meter) : FileBlocks.open(path, this.meter);
  }

  private admit(entry: E, isStdin: boolean): Source<E> {
    const path = isStdin ? 'stdin' : pathOf(entry);
    const stats = isStdin ? fstatSync(STDIN) : (lookAt(path) ?? statSync(forSystem(path)));
    const target = stats.isSymbolicLink() ? statSync(forSystem(path)) : stats;
    if (target.isDirectory()) throw pathError(path, 'is a folder; -R (--recursive) takes the files beneath it');
    if (!isStdin) accessSync(forSystem(path), constants.R_OK);
    const isFile = target.isFile();
    if (isFile) this.identities.add(identityOf(target));
    this.hasStream ||= !isFile;
    this.meter.total += target.size;
    return {
      entry,
      path,
      isStdin,
      isRereadable: isFile && !isStdin,
      mode: isFile ? target.mode & READ_WRITE : READ_WRITE,
    };
  }
}
