import { constants, symlinkSync, type BigIntStats } from 'node:fs';
import { forSystem, type Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import { FileIndex, isSurelySameFile, type ExaminedFile } from '../../paths/identity.js';
import { READ_FLAGS, withOpenFile, type OpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { cannotSyncFolder } from '../../system/sync.js';
import { copyAttributes, copyLinkAttributes } from './attributes.js';
import { haveSameContent } from './compare.js';
import { copyContent } from './copy-content.js';
import { linkText, type Tree, type TreeItem } from './tree.js';

export interface CopyOptions {
  readonly fileSystem: FileSystem;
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
  /** Throws the error that the user is to see. */
  readonly fail: (error: unknown) => never;
}

interface LinkedFile extends ExaminedFile {
  /** Where its copy is, once that is whole. */
  copy?: Promise<Path>;
}

/** Copies trees to new names. Files that are hard links of each other stay so, across all the trees of one copier. */
export class Copier {
  private readonly fileSystem: FileSystem;
  private readonly linkedFiles = new FileIndex<LinkedFile>(({ path }) => path);

  constructor(private readonly options: CopyOptions) {
    this.fileSystem = options.fileSystem;
  }

  async copy(tasks: readonly CopyTask[]): Promise<void> {
    const { fileSystem, options } = this;
    const items = tasks.flatMap((task) => task.source.items.map((item) => ({ task, item })));
    const folders = items.filter(({ item }) => item.stats.isDirectory());
    const others = items.filter(({ item }) => !item.stats.isDirectory());
    for (const { task, item } of folders)
      await fileSystem.mkdir(forSystem(task.to + item.suffix), 0o700).catch(task.fail);
    await fileSystem.forEach(others, async ({ task, item }) => {
      await this.copyEntry(task, item).catch(task.fail);
      await options.onBytes(0);
    });
    // Folders come last: filling one changes its time, and its mode may forbid filling it.
    for (const { task, item } of folders.toReversed()) await this.fill(task, item).catch(task.fail);
  }

  private async copyEntry(task: CopyTask, item: TreeItem): Promise<void> {
    const { suffix, stats } = item;
    const [from, to] = [task.source.path + suffix, task.to + suffix];
    if (stats.isSymbolicLink()) {
      symlinkSync(linkText(from), forSystem(to));
      return copyLinkAttributes(forSystem(to), stats);
    }
    if (this.options.links) return this.fileSystem.link(forSystem(from), forSystem(to));
    if (!stats.isFile()) throw new Error(`${shown(from)} is a special file, which cannot be copied`);
    if (stats.nlink <= 1n) return this.fill(task, item);
    const file: LinkedFile = { path: from, stats };
    const [first] = this.linkedFiles.candidates(file);
    if (first === undefined) this.linkedFiles.add(file);
    else if (await this.tryToLink(first, file, to)) return;
    await (file.copy = this.fill(task, item).then(() => to));
  }

  /** Gives a new file, or a folder that has been made, its content and attributes. */
  private fill(task: CopyTask, { suffix, stats }: TreeItem): Promise<void> {
    const { fileSystem, options } = this;
    const mode = suffix === '' ? task.mode : Number(stats.mode);
    const write = async (input: OpenFile): Promise<void> => {
      const output = await fileSystem.open(forSystem(task.to + suffix), stats.isFile() ? 'wx' : 'r', 0o600);
      try {
        const source = { ...input, stats, mode };
        if (stats.isFile()) await copyContent(source, output, fileSystem, (count) => options.onBytes(count));
        const loss = await copyAttributes(source, output, fileSystem);
        if (loss !== undefined) options.onLoss(input.path, loss);
        if (task.syncsEach) await this.sync(output, stats);
      } finally {
        await fileSystem.close(output);
      }
    };
    return withOpenFile(fileSystem, { path: task.source.path + suffix }, write, READ_FLAGS | constants.O_NOFOLLOW);
  }

  private async sync(fd: number, stats: BigIntStats): Promise<void> {
    await this.fileSystem.fsync(fd).catch((error: unknown) => {
      if (!stats.isDirectory() || !cannotSyncFolder(error)) throw error;
    });
  }

  private async tryToLink(first: LinkedFile, file: LinkedFile, to: Path): Promise<boolean> {
    const { fileSystem } = this;
    const copy = await first.copy!;
    const isAlike = first.stats.size === file.stats.size && first.stats.mtimeNs === file.stats.mtimeNs;
    if (!isSurelySameFile(first, file) && !(isAlike && (await haveSameContent(fileSystem, file.path, copy))))
      return false;
    return fileSystem.link(forSystem(copy), forSystem(to)).then(
      () => true,
      () => false,
    );
  }
}
