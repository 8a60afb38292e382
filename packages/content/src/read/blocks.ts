import { closeSync, fstatSync, openSync, read, readSync, type BigIntStats } from 'node:fs';
import { promisify } from 'node:util';
import {
  BLOCK_BYTES as POOLED_BYTES,
  errorCode,
  forSystem,
  giveBackBlock,
  onPath,
  platform,
  STDIN,
  takeBlock,
  tryOr,
  unwatched,
  withPath,
  type Path,
  type Watcher,
} from '@npaths/core/internal';
import { prepareSimd } from '../text/scanner.js';

/** A stream of bytes. A block is never empty, and is valid only until the next `read`. */
export interface Blocks {
  read(): Promise<Buffer | undefined>;
  close(): void;
}

/** Counts bytes over all the files of a run, for the progress bar. */
export interface Meter {
  readonly watcher: Watcher;
  /** 0 if it is not known. */
  total: number;
  done: number;
}

/** Tests make it tiny, so that line ends, quotes and characters fall across the edges of blocks. */
export const BLOCK_BYTES = Math.max(1, Number(process.env.NPATHS_BLOCK_BYTES) || POOLED_BYTES);
export const NO_BYTES: Buffer = Buffer.alloc(0);

const RETRY_MS = 5;
const MIN_COPIED_TOTAL = 1024 * BLOCK_BYTES;
// Ctrl-C is heard between steps.
const COPY_STEP_BYTES = 64 * BLOCK_BYTES;

export class FileBlocks implements Blocks {
  readonly stats: BigIntStats;
  private readonly isFile: boolean;
  private isCopyRefused = false;
  private block: Buffer | undefined;

  /** With `position`, the file is read from there without moving its offset. */
  constructor(
    private readonly fd: number,
    private readonly path: Path,
    private readonly meter: Meter,
    private position: number | null = null,
  ) {
    this.stats = onPath(path, () => fstatSync(fd, { bigint: true }));
    this.isFile = this.stats.isFile();
    prepareSimd(this.isFile ? Number(this.stats.size) : Infinity);
    this.block = takeBlock();
  }

  static open(path: Path, meter: Meter = { watcher: unwatched, done: 0, total: 0 }): FileBlocks {
    const fd = onPath(path, () => openSync(forSystem(path), 'r'));
    return new FileBlocks(fd, path, meter);
  }

  async read(): Promise<Buffer | undefined> {
    const { meter } = this;
    await meter.watcher.tick(meter.done, meter.total);
    // Asked after the wait: a decompressor reads ahead, and the descriptor may belong to another file by now.
    const block = this.block?.subarray(0, BLOCK_BYTES);
    if (block === undefined) return undefined;
    try {
      const length = this.isFile
        ? readSync(this.fd, block, 0, block.length, this.position)
        : await this.readStream(block);
      meter.done += length;
      if (this.position !== null) this.position += length;
      return length === 0 ? undefined : block.subarray(0, length);
    } catch (error) {
      throw withPath(this.path, error);
    }
  }

  /** Whether `copyTo` is worth trying. A small job would lose more by loading koffi than it can gain. */
  canCopy(limit: number = Infinity): boolean {
    if (!this.isFile || this.position !== null || this.isCopyRefused) return false;
    const length = Math.min(limit, Number(this.stats.size));
    return length >= BLOCK_BYTES && this.meter.total >= MIN_COPIED_TOTAL && platform.rangeCopier?.() !== undefined;
  }

  /**
   * Has the kernel copy up to `limit` of the next bytes to a descriptor, and returns how many it did. It may stop
   * early, or copy nothing, so go on with `read`. That also meets any real error again, and names the right file.
   */
  async copyTo(fd: number, limit: number = Infinity): Promise<number> {
    const { meter } = this;
    let copied = 0;
    while (copied < limit && this.canCopy(limit)) {
      await meter.watcher.tick(meter.done, meter.total);
      const length = tryOr(() => platform.rangeCopier!()!(this.fd, fd, Math.min(COPY_STEP_BYTES, limit - copied)), 0);
      this.isCopyRefused = length === 0;
      copied += length;
      meter.done += length;
    }
    return copied;
  }

  close(): void {
    if (this.block === undefined) return;
    // A read from a pipe may still be under way, and would land in the block.
    if (this.isFile) giveBackBlock(this.block);
    this.block = undefined;
    if (this.fd !== STDIN) closeSync(this.fd);
  }

  /** On another thread, so that Ctrl-C is heard while a pipe is silent. */
  private async readStream(block: Buffer): Promise<number> {
    const { watcher } = this.meter;
    for (;;) {
      try {
        return (await watcher.race(promisify(read)(this.fd, block, 0, block.length, null))).bytesRead;
      } catch (error) {
        if (errorCode(error) !== 'EAGAIN') throw error;
        await watcher.race(new Promise((resolve) => setTimeout(resolve, RETRY_MS)));
      }
    }
  }
}

/** Blocks that can be looked at before they are read. */
export class Lookahead implements Blocks {
  private ahead = NO_BYTES;
  /** The block that `ahead` is a copy of, if it is just one. Only that is in the fast line scanner's memory. */
  private original: Buffer | undefined;
  private hasEnded = false;

  constructor(private readonly inner: Blocks) {}

  /** At least `length` bytes, unless the stream ends first. They stay valid. */
  async peek(length: number): Promise<Buffer> {
    const pieces = [this.ahead];
    for (let size = this.ahead.length; size < length && !this.hasEnded;) {
      const block = await this.inner.read();
      this.original = size === 0 ? block : undefined;
      if (block === undefined) this.hasEnded = true;
      else size += pieces[pieces.push(Buffer.from(block)) - 1]!.length;
    }
    const filled = pieces.filter((piece) => piece.length > 0);
    return (this.ahead = filled.length === 1 ? filled[0]! : Buffer.concat(filled));
  }

  skip(length: number): void {
    this.ahead = this.ahead.subarray(length);
  }

  unread(bytes: Buffer): void {
    this.original = undefined;
    this.ahead = Buffer.concat([bytes, this.ahead]);
  }

  read(): Promise<Buffer | undefined> {
    if (this.ahead.length === 0) return this.hasEnded ? Promise.resolve(undefined) : this.inner.read();
    const block = (this.original?.subarray(-this.ahead.length) ?? this.ahead).subarray(0, BLOCK_BYTES);
    this.skip(block.length);
    return Promise.resolve(block);
  }

  close(): void {
    this.inner.close();
  }
}

/** Passes each block through `convert`, which gets `undefined` once at the end, to give what it has held back. */
export function mapBlocks(inner: Blocks, convert: (block: Buffer | undefined) => Buffer | Promise<Buffer>): Blocks {
  let hasEnded = false;
  const readConverted = async (): Promise<Buffer | undefined> => {
    while (!hasEnded) {
      const block = await inner.read();
      hasEnded = block === undefined;
      const converted = await convert(block);
      if (converted.length > 0) return converted;
    }
    return undefined;
  };
  return { read: readConverted, close: () => inner.close() };
}

export async function withBlocks<B extends Pick<Blocks, 'close'>, T>(
  blocks: B,
  use: (blocks: B) => Promise<T>,
): Promise<T> {
  try {
    return await use(blocks);
  } finally {
    blocks.close();
  }
}
