import { readAt, withOpenFile, type FileSystem, type Path } from '@npaths/core/internal';

// Most files have all their tags near the start. On a slow volume, one longer read saves several round trips.
const BLOCK_BYTES = 32 * 1024;
const SLOW_BLOCK_BYTES = 128 * 1024;
const MAGIC_BYTES = 256;

/** Opens a file and reads its start. Gives nothing for an empty file, or for one that is not a regular file. */
export function withMediaFile<T>(
  fileSystem: FileSystem,
  path: Path,
  use: (file: MediaFile) => Promise<T>,
): Promise<T | undefined> {
  return withOpenFile(fileSystem, { path }, async ({ fd }) => {
    const stats = await fileSystem.fstat(fd, { bigint: true });
    if (!stats.isFile() || stats.size === 0n) return undefined;
    const file = new MediaFile(path, fd, Number(stats.size), fileSystem);
    await file.readHead();
    return use(file).finally(() => file.throwIfReadFailed());
  });
}

/** An open file, read a block at a time. It keeps its first block and its latest. */
export class MediaFile {
  head: Buffer = Buffer.alloc(0);
  /** Libraries swallow errors, and a failure of the disk must not pass as a file without tags. */
  readError: Error | undefined;
  private latest = { start: 0, bytes: this.head };

  constructor(
    readonly path: Path,
    readonly fd: number,
    readonly size: number,
    private readonly fileSystem: FileSystem,
  ) {}

  async readHead(): Promise<void> {
    this.head = await this.readBlock(0, MAGIC_BYTES);
  }

  startsWith(magic: RegExp): boolean {
    return magic.test(this.head.toString('latin1', 0, MAGIC_BYTES));
  }

  /** Gives fewer bytes only at the end of the file. */
  async read(start: number, length: number): Promise<Buffer> {
    const end = Math.min(start + length, this.size);
    if (end <= this.head.length) return this.head.subarray(start, end);
    if (start < this.latest.start || end > this.latest.start + this.latest.bytes.length)
      this.latest = { start, bytes: await this.readBlock(start, length) };
    return this.latest.bytes.subarray(start - this.latest.start, end - this.latest.start);
  }

  throwIfReadFailed(): void {
    if (this.readError) throw this.readError;
  }

  private async readBlock(start: number, length: number): Promise<Buffer> {
    const wanted = Math.max(length, this.fileSystem.jobs === 1 ? BLOCK_BYTES : SLOW_BLOCK_BYTES);
    // Not from the pool of blocks, as the libraries keep parts of it.
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(wanted, this.size - start)));
    try {
      return bytes.subarray(0, await readAt(this.fileSystem, this, bytes, start));
    } catch (error) {
      throw (this.readError = error as Error);
    }
  }
}
