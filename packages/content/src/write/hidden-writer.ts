import { closeSync, openSync } from 'node:fs';
import {
  blockingFileSystem,
  failOn,
  fileSystemAt,
  forEachBlock,
  forSystem,
  getOrAdd,
  onPath,
  platform,
  tryTo,
  withFile,
  withPath,
  writeFully,
  type FileSystem,
  type Folder,
  type Watcher,
} from '@npaths/core/internal';
import { BLOCK_BYTES } from '../read/blocks.js';
import type { HiddenFile } from './hidden-file.js';

const MAX_QUEUED_BYTES = 64 * BLOCK_BYTES;
const MAX_QUEUED_FILE_BYTES = 8 * BLOCK_BYTES;

interface Queued {
  readonly pieces: Buffer[];
  length: number;
}

/**
 * Writes any number of hidden files, with one open at a time. On a slow volume small files are queued in memory, and
 * then written many at once. Nothing goes on in the background: a method's writes are over when it returns.
 */
export class HiddenWriter {
  private chosen: FileSystem | undefined;
  private readonly files = new Set<HiddenFile>();
  private readonly folders = new Set<Folder>();
  private readonly queue = new Map<HiddenFile, Queued>();
  private queuedBytes = 0;
  private current: HiddenFile | undefined;
  private fd = -1;
  private isReopened = false;

  get fileSystem(): FileSystem {
    return this.chosen ?? blockingFileSystem;
  }

  /** Takes charge of a file, so that `discard` removes it. */
  track(file: HiddenFile): HiddenFile {
    this.files.add(file);
    return file;
  }

  /** The first file in a folder is made at once: it shows whether the folder takes files, and if it ignores case. */
  create(file: HiddenFile): void {
    if (this.files.size > 0) this.chosen ??= fileSystemAt(file.folder.prefix);
    this.track(file);
    if (this.fileSystem.jobs === 1 || !this.folders.has(file.folder)) this.descriptorOf(file);
    this.folders.add(file.folder);
  }

  write(file: HiddenFile, bytes: Buffer): void {
    if (this.fileSystem.jobs > 1 && file !== this.current && this.queuedBytes + bytes.length <= MAX_QUEUED_BYTES) {
      const queued = getOrAdd(this.queue, file, () => ({ pieces: [], length: 0 }));
      if (queued.length + bytes.length <= MAX_QUEUED_FILE_BYTES) {
        queued.pieces.push(Buffer.from(bytes));
        queued.length += bytes.length;
        this.queuedBytes += bytes.length;
        return;
      }
    }
    this.descriptorOf(file);
    this.writeCurrent(bytes);
  }

  /** Opens the file, with all that was written to it so far. The descriptor is valid until another file is used. */
  descriptorOf(file: HiddenFile): number {
    if (file === this.current) return this.fd;
    this.close();
    this.isReopened = file.exists;
    this.openCurrent(file);
    const bytes = this.dequeue(file);
    if (bytes) this.writeCurrent(bytes);
    return this.fd;
  }

  close(): void {
    const { current, fd } = this;
    this.current = undefined;
    if (current) onPath(current.label, () => closeSync(fd));
  }

  /** Writes the queue once it is half full, but for `unfinished`, which is about to get more. */
  async catchUp(unfinished: HiddenFile | undefined, watcher: Watcher): Promise<void> {
    if (this.queuedBytes < MAX_QUEUED_BYTES / 2) return;
    const files = [...this.queue.keys()].filter((file) => file !== unfinished);
    await this.store(files, watcher);
  }

  /** Puts the files on their volume, closed. `finish` gets each one's descriptor, if `needsFinish` says so. */
  async store(
    files: readonly HiddenFile[],
    watcher: Watcher,
    needsFinish: (file: HiddenFile) => boolean = () => false,
    finish?: (file: HiddenFile, fd: number) => Promise<void>,
  ): Promise<void> {
    this.close();
    const fs = this.fileSystem;
    const use = async (file: HiddenFile, flags: string, bytes?: Buffer): Promise<void> => {
      const fd = await fs.open(forSystem(file.path), flags, file.creationMode);
      file.exists = true;
      try {
        for (let at = 0; bytes && at < bytes.length;) at += await fs.write(fd, bytes, at, bytes.length - at, null);
        if (needsFinish(file) && !file.isRelocated) await finish!(file, fd);
      } catch (error) {
        await fs.close(fd).catch(() => {});
        throw error;
      }
      await fs.close(fd);
    };
    const storeOne = async (file: HiddenFile): Promise<void> => {
      const bytes = this.dequeue(file);
      const { exists } = file;
      if (bytes || !exists) {
        await use(file, file.flags, bytes).catch((error: unknown) => {
          if (!exists || !file.needsRelocation(error, true)) throw error;
          file.relocate();
          return use(file, 'a', bytes);
        });
        if (!file.isRelocated) return;
      }
      if (finish && file.isRelocated) file.relocate();
      // Some volumes fail the close of a file that was opened to append.
      if (needsFinish(file)) await use(file, platform.syncFlags);
    };
    await fs.forEach(files, async (file, index) => {
      await storeOne(file).catch(failOn(file.label));
      await watcher.tick(index + 1, files.length);
    });
  }

  /** Appends one file to another, and removes the first. */
  moveContent(from: HiddenFile, to: HiddenFile): void {
    onPath(from.label, () => withFile(from.path, 'r', (fd) => forEachBlock(fd, (bytes) => this.write(to, bytes))));
    this.remove(from);
  }

  remove(file: HiddenFile): void {
    file.remove();
    this.files.delete(file);
  }

  /** Removes whatever is still hidden. */
  discard(): void {
    tryTo(() => this.close());
    for (const file of this.files) tryTo(() => file.remove());
    for (const collection of [this.files, this.folders, this.queue]) collection.clear();
    this.queuedBytes = 0;
  }

  private dequeue(file: HiddenFile): Buffer | undefined {
    const queued = this.queue.get(file);
    if (queued === undefined) return undefined;
    this.queue.delete(file);
    this.queuedBytes -= queued.length;
    return queued.length === 0 ? undefined : Buffer.concat(queued.pieces);
  }

  private openCurrent(file: HiddenFile): void {
    try {
      this.fd = openSync(forSystem(file.path), file.flags, file.creationMode);
    } catch (error) {
      return this.reopenRelocated(file, error);
    }
    file.exists = true;
    this.current = file;
  }

  private writeCurrent(bytes: Buffer): void {
    try {
      writeFully(this.fd, bytes);
      this.isReopened = false;
    } catch (error) {
      this.reopenRelocated(this.current!, error);
      this.writeCurrent(bytes);
    }
  }

  /** Throws `error`, unless it only says that the volume cannot append. */
  private reopenRelocated(file: HiddenFile, error: unknown): void {
    if (!file.needsRelocation(error, this.isReopened)) throw withPath(file.isRelocated ? file.path : file.label, error);
    tryTo(() => this.close());
    onPath(file.label, () => file.relocate());
    this.openCurrent(file);
  }
}
