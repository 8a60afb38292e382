import { constants, lchownSync, lutimesSync, symlinkSync, type BigIntStats } from 'node:fs';
import { FileIndex, isSurelySameFile, type ExaminedFile } from '../../files/identity.js';
import { forSystem, toBytes, type Path } from '../../paths/bytes.js';
import { shown } from '../../paths/errors.js';
import { readLink } from '../../paths/inspect.js';
import { platform } from '../../platform/index.js';
import { BatchSync, cannotSyncFolder } from '../../platform/sync.js';
import { BLOCK_BYTES, withBlock } from '../../system/blocks.js';
import { READ_FLAGS, readAt, withOpenFile, writeAt, type OpenFile } from '../../system/content.js';
import { seconds, type FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { haveSameContent } from './compare.js';
import { attributeFiles, type Tree, type TreeItem } from './tree.js';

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
  /** The folder that holds `to`. */
  readonly folder: Path;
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
  private attributeFiles = new Map<TreeItem, TreeItem>();

  constructor(private readonly options: CopyOptions) {
    this.fileSystem = options.fileSystem;
  }

  /** The copies are on the disk when this returns. */
  async copy(tasks: readonly CopyTask[]): Promise<void> {
    const { fileSystem, options } = this;
    const items = tasks.flatMap((task) => task.source.items.map((item) => ({ task, item })));
    const sync = new BatchSync(fileSystem, items.length);
    for (const { folder } of tasks) sync.syncsEach(folder);
    const folders = items.filter(({ item }) => item.stats.isDirectory());
    if (!options.links)
      this.attributeFiles = new Map(tasks.flatMap((task) => [...attributeFiles(task.source, task.folder)]));
    const followers = new Set(this.attributeFiles.values());
    const others = items.filter(({ item }) => !item.stats.isDirectory() && !followers.has(item));
    try {
      for (const { task, item } of folders)
        await fileSystem.mkdir(forSystem(task.to + item.suffix), 0o700).catch(task.fail);
      await fileSystem.forEach(others, async ({ task, item }) => {
        await this.copyEntry(task, item, sync).catch(task.fail);
        await options.onBytes(0);
      });
      // Folders come last: filling one changes its time, and its mode may forbid filling it.
      for (const { task, item } of folders.toReversed()) await this.fill(task, item, sync).catch(task.fail);
      sync.finish();
    } finally {
      sync.close();
    }
  }

  private async copyEntry(task: CopyTask, item: TreeItem, sync: BatchSync): Promise<void> {
    const { suffix, stats } = item;
    const [from, to] = [task.source.path + suffix, task.to + suffix];
    if (stats.isSymbolicLink()) return copyLink(readLink(from), to, stats);
    if (this.options.links) return this.fileSystem.link(forSystem(from), forSystem(to));
    if (!stats.isFile()) throw new Error(`${shown(from)} is a special file, which cannot be copied`);
    if (stats.nlink <= 1n) return this.fill(task, item, sync);
    const file: LinkedFile = { path: from, stats };
    const [first] = this.linkedFiles.candidates(file);
    if (first === undefined) this.linkedFiles.add(file);
    else if (await this.tryToLink(first, file, to)) return;
    await (file.copy = this.fill(task, item, sync).then(() => to));
  }

  /** Gives a new file, or a folder that has been made, its content and attributes. */
  private fill(task: CopyTask, item: TreeItem, sync: BatchSync): Promise<void> {
    const { suffix, stats } = item;
    const { fileSystem, options } = this;
    const mode = suffix === '' ? task.mode : Number(stats.mode);
    const write = async (input: OpenFile): Promise<void> => {
      const source = { ...input, stats, mode };
      const to = task.to + suffix;
      const isWhole = stats.isFile() && (await platform.copyWhole?.(source, to, fileSystem));
      const needsContent = stats.isFile() && !isWhole;
      const output = await fileSystem.open(forSystem(to), needsContent ? 'wx' : platform.syncFlags, 0o600);
      try {
        if (needsContent) await copyContent(source, output, fileSystem, (count) => options.onBytes(count));
        if (isWhole) await options.onBytes(Number(stats.size));
        await this.copyAttributeFile(task, item, sync);
        const loss = await platform.copyAttributes(source, output, fileSystem);
        if (loss !== undefined) options.onLoss(input.path, loss);
        await sync.add(task.folder, output).catch((error: unknown) => {
          if (!stats.isDirectory() || !cannotSyncFolder(error)) throw error;
        });
      } finally {
        await fileSystem.close(output);
      }
    };
    return withOpenFile(fileSystem, { path: task.source.path + suffix }, write, READ_FLAGS | constants.O_NOFOLLOW);
  }

  /** The system clears a `._name` when `name` is made, and may make its own. It then adds the attributes to this one. */
  private async copyAttributeFile(task: CopyTask, item: TreeItem, sync: BatchSync): Promise<void> {
    const file = this.attributeFiles.get(item);
    if (file === undefined) return;
    await this.fileSystem.unlink(forSystem(task.to + file.suffix)).catch(() => {});
    await this.fill(task, file, sync);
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

export function copyLink(text: Path, to: Path, { uid, gid, atimeNs, mtimeNs }: BigIntStats): void {
  const link = forSystem(to);
  symlinkSync(toBytes(text), link);
  tryTo(() => lchownSync(link, Number(uid), Number(gid)));
  tryTo(() => lutimesSync(link, seconds(atimeNs), seconds(mtimeNs)));
}

const zeros = once(() => Buffer.alloc(BLOCK_BYTES));

/** Fills the empty file `output`: as a reflink where the filesystem can, and else block by block, keeping holes. */
async function copyContent(
  input: OpenFile & { stats: BigIntStats },
  output: number,
  fileSystem: FileSystem,
  onBytes: (count: number) => Promise<void>,
): Promise<void> {
  const { stats } = input;
  if (stats.size > 0n && platform.reflink?.(input.fd, output)) return onBytes(Number(stats.size));
  const isSparse = stats.blocks * 512n < stats.size;
  await withBlock(async (block) => {
    let position = 0;
    let endsInHole = false;
    for (let count = block.length; count === block.length; position += count) {
      count = await readAt(fileSystem, input, block, position);
      if (count === 0) break;
      endsInHole = isSparse && block.compare(zeros(), 0, count, 0, count) === 0;
      if (!endsInHole) await writeAt(fileSystem, output, block.subarray(0, count), position);
      await onBytes(count);
    }
    if (endsInHole) await fileSystem.ftruncate(output, position);
  });
}
