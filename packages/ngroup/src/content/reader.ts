import { forSystem, identityOf } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently, type FileSystem, type Watcher } from '@npaths/core/internal/system';
import { blockingCallsFor } from '../files/blocking-calls.js';
import { statFiles, type ListedFile } from '../files/listed-file.js';
import { CHANGED, READ_FLAGS } from './sample.js';

export interface Pair {
  readonly file: ListedFile;
  readonly model: ListedFile;
}

interface OpenFile {
  readonly file: ListedFile;
  readonly fd: number;
  readonly block: Buffer;
}

const BLOCK_BYTES = 256 * 1024;
const BYTES_PER_TICK = 16e6;

/** Reads whole files, `jobs` at a time. It sets `error` on a file that cannot be read, and goes on. */
export class Reader {
  private readonly fileSystem: FileSystem;
  private readonly spareBlocks: Buffer[] = [];
  private totalBytes = 0;
  private doneBytes = 0;

  constructor(
    readonly jobs: number,
    private readonly watcher: Watcher,
  ) {
    this.fileSystem = fileSystemFor(jobs);
  }

  /** The files that have the same bytes as their models. Both of a pair must have one size. */
  async findEqual(pairs: readonly Pair[]): Promise<Set<ListedFile>> {
    const equal = new Set<ListedFile>();
    const isQuick = ({ file }: Pair): boolean => this.jobs === 1 && file.size <= BLOCK_BYTES;
    for (const { file } of pairs) this.totalBytes += file.size;
    await this.compareSmall(pairs.filter(isQuick), equal);
    const rest = pairs.filter((pair) => !isQuick(pair));
    await forEachConcurrently(rest, this.jobs, ({ file, model }) =>
      this.withOpen(model, (one) =>
        this.withOpen(file, async (other) => {
          if (await this.haveSameBytes(one, other)) equal.add(file);
        }),
      ),
    );
    return equal;
  }

  /** Sets `digest` to the SHA-256. */
  async digest(files: readonly ListedFile[]): Promise<void> {
    const unread = files.filter(({ digest }) => digest === undefined);
    for (const { size } of unread) this.totalBytes += size;
    await forEachConcurrently(unread, this.jobs, (file) =>
      this.withOpen(file, async (open) => {
        const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
        for (let position = 0; position < file.size; position += BLOCK_BYTES) {
          const length = Math.min(BLOCK_BYTES, file.size - position);
          if (!(await this.fill(open, position, length))) return;
          hash.update(open.block.subarray(0, length));
          if (this.advance(length)) await this.watcher.tick(this.doneBytes, this.totalBytes);
        }
        file.digest = hash.digest('hex');
      }),
    );
  }

  /** Call it last, so that the answer holds at the moment when it is given. */
  async checkUnchanged(files: readonly ListedFile[]): Promise<void> {
    const read = files.filter(({ wasReadWhole, isSound }) => wasReadWhole && isSound);
    const entries = read.map(({ entry }) => entry);
    (await statFiles(entries, this.jobs)).forEach((now, index) => {
      const before = read[index]!;
      if (!now.isSound || hasChanged(before, now)) before.error = now.error ?? new Error(CHANGED);
    });
  }

  /** For files of one block on a local disk, promises would cost more than the reading. */
  private async compareSmall(pairs: readonly Pair[], equal: Set<ListedFile>): Promise<void> {
    if (pairs.length === 0) return;
    const [fileBlock, modelBlock] = [newBlock(), newBlock()];
    let lastModel: ListedFile | undefined;
    for (const { file, model } of pairs) {
      if (model !== lastModel) readSmall((lastModel = model), modelBlock);
      if (
        model.isSound &&
        readSmall(file, fileBlock) &&
        fileBlock.compare(modelBlock, 0, file.size, 0, file.size) === 0
      )
        equal.add(file);
      if (this.advance(file.size)) await this.watcher.tick(this.doneBytes, this.totalBytes);
    }
  }

  private async haveSameBytes(one: OpenFile, other: OpenFile): Promise<boolean> {
    const { size } = one.file;
    for (let position = 0; position < size; position += BLOCK_BYTES) {
      const length = Math.min(BLOCK_BYTES, size - position);
      const reads = [this.fill(one, position, length), this.fill(other, position, length)] as const;
      const areFilled = [await reads[0], await reads[1]];
      if (areFilled.includes(false) || one.block.compare(other.block, 0, length, 0, length) !== 0) {
        this.advance(size - position);
        return false;
      }
      if (this.advance(length)) await this.watcher.tick(this.doneBytes, this.totalBytes);
    }
    return true;
  }

  private async fill({ file, fd, block }: OpenFile, position: number, length: number): Promise<boolean> {
    const asked = position + length === file.size ? length + 1 : length;
    try {
      for (let filled = 0; filled < length;) {
        const count = await this.fileSystem.read(fd, block, filled, asked - filled, position + filled);
        if (count === 0 || (filled += count) > length) throw new Error(CHANGED);
      }
      return true;
    } catch (error) {
      file.error ??= error;
      return false;
    }
  }

  private async withOpen(file: ListedFile, use: (open: OpenFile) => Promise<void>): Promise<void> {
    if (!file.isSound) return;
    file.wasReadWhole = true;
    let fd: number;
    try {
      fd = await this.fileSystem.open(forSystem(file.path), READ_FLAGS);
    } catch (error) {
      file.error ??= error;
      return;
    }
    const block = this.spareBlocks.pop() ?? newBlock();
    try {
      await use({ file, fd, block });
    } finally {
      this.spareBlocks.push(block);
      await this.fileSystem.close(fd).catch((error: unknown) => (file.error ??= error));
    }
  }

  /** Counts bytes as done, and says whether to show progress. */
  private advance(bytes: number): boolean {
    return (this.doneBytes += bytes) % BYTES_PER_TICK < bytes;
  }
}

/** The last read of a file asks for one byte more, to notice a file that is longer than its size says. */
function newBlock(): Buffer {
  return Buffer.allocUnsafeSlow(BLOCK_BYTES + 1);
}

function readSmall(file: ListedFile, block: Buffer): boolean {
  file.wasReadWhole = true;
  const calls = blockingCallsFor(1);
  try {
    const fd = calls.open(forSystem(file.path), READ_FLAGS);
    try {
      for (let filled = 0; filled < file.size;) {
        const count = calls.read(fd, filled === 0 ? block : block.subarray(filled), filled);
        if (count === 0 || (filled += count) > file.size) throw new Error(CHANGED);
      }
    } finally {
      calls.close(fd);
    }
  } catch (error) {
    file.error ??= error;
  }
  return file.isSound;
}

function hasChanged(before: ListedFile, now: ListedFile): boolean {
  const { ctime, mtime } = before.stats;
  if (now.size !== before.size || now.stats.ctime !== ctime || now.stats.mtime !== mtime) return true;
  return identityOf(now.stats) !== identityOf(before.stats);
}
