import { constants, symlinkSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import { identityOf } from '../../paths/identity.js';
import { forEachConcurrently } from '../../system/concurrency.js';
import { fileSystemFor, type FileSystem } from '../../system/file-system.js';
import { cannotSyncFolder } from '../../system/sync.js';
import { copyAttributes, copyLinkAttributes } from './attributes.js';
import { copyContent } from './copy-content.js';
import { linkText, type Tree } from './tree.js';

export interface CopyOptions {
  readonly jobs: number;
  /** Make hard links to the files, in new folders. */
  readonly links: boolean;
  onBytes(count: number): Promise<void>;
  /** Called for a file that was copied without something that its source has. */
  onLoss(source: Path, loss: string): void;
}

export interface CopyTask {
  readonly source: Tree;
  readonly to: Path;
  /** For the top of the tree. */
  readonly mode: number;
  /** If not, the caller syncs the whole filesystem. */
  readonly syncsEach: boolean;
}

/** Copies trees to new names. Files that are hard links of each other stay so, across all the trees of one copier. */
export class Copier {
  private readonly disk: FileSystem;
  private readonly firstCopies = new Map<string, Promise<Path>>();

  constructor(private readonly options: CopyOptions) {
    this.disk = fileSystemFor(options.jobs);
  }

  /** `jobs` is how many of this tree's files may be in flight. */
  async copy(task: CopyTask, jobs: number): Promise<void> {
    const { source, to } = task;
    const folders = source.items.filter(({ stats }) => stats.isDirectory());
    const others = source.items.filter(({ stats }) => !stats.isDirectory());
    for (const { suffix } of folders) await this.disk.mkdir(forSystem(to + suffix), 0o700);
    await forEachConcurrently(others, jobs, ({ suffix, stats }) => this.copyEntry(task, suffix, stats));
    // Folders come last: filling one changes its time, and its mode may forbid filling it.
    for (const { suffix, stats } of folders.toReversed()) await this.fill(task, suffix, stats, 'r');
  }

  private async copyEntry(task: CopyTask, suffix: Path, stats: BigIntStats): Promise<void> {
    const [from, to] = [task.source.path + suffix, task.to + suffix];
    if (stats.isSymbolicLink()) {
      symlinkSync(linkText(from), forSystem(to));
      return copyLinkAttributes(forSystem(to), stats);
    }
    if (this.options.links) return this.disk.link(forSystem(from), forSystem(to));
    if (!stats.isFile()) throw new Error(`${shown(from)} is a special file, which cannot be copied`);
    const first = stats.nlink > 1n ? this.firstCopies.get(identityOf(stats)) : undefined;
    if (first && (await this.tryToLink(await first, to))) return;
    const copy = this.fill(task, suffix, stats, 'wx').then(() => to);
    if (stats.nlink > 1n && !first) this.firstCopies.set(identityOf(stats), copy);
    await copy;
  }

  /** Gives a new file, or a folder that has been made, its content and attributes. */
  private async fill(task: CopyTask, suffix: Path, stats: BigIntStats, flags: 'r' | 'wx'): Promise<void> {
    const { disk, options } = this;
    const from = task.source.path + suffix;
    const input = await disk.open(forSystem(from), constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    try {
      const output = await disk.open(forSystem(task.to + suffix), flags, 0o600);
      try {
        const source = { fd: input, stats, mode: suffix === '' ? task.mode : Number(stats.mode) };
        if (stats.isFile()) await copyContent(source, output, options.jobs, (count) => options.onBytes(count));
        const loss = await copyAttributes(source, output, options.jobs);
        if (loss !== undefined) options.onLoss(from, loss);
        if (task.syncsEach) await this.sync(output, stats);
      } finally {
        await disk.close(output);
      }
    } finally {
      await disk.close(input);
    }
  }

  private async sync(fd: number, stats: BigIntStats): Promise<void> {
    await this.disk.fsync(fd).catch((error: unknown) => {
      if (!stats.isDirectory() || !cannotSyncFolder(error)) throw error;
    });
  }

  private tryToLink(existing: Path, to: Path): Promise<boolean> {
    return this.disk.link(forSystem(existing), forSystem(to)).then(
      () => true,
      () => false,
    );
  }
}
