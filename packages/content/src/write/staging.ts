import { closeSync, openSync, readSync } from 'node:fs';
import {
  forSystem,
  nearestPresent,
  onPath,
  withFile,
  type Folder,
  type Path,
  type Watcher,
} from '@npaths/core/internal';
import { BLOCK_BYTES, type FileBlocks } from '../read/blocks.js';
import type { Compression } from '../compression/compression.js';
import { GzipFramer } from '../compression/gzip.js';
import { WriteBuffer } from '../text/byte-buffer.js';
import { HiddenFile } from './hidden-file.js';
import { HiddenWriter } from './hidden-writer.js';
import { modeForNewFile, type Permissions } from './permissions.js';

/** An output that has no name yet. */
export interface StagedFile {
  /** What its sources allow. */
  readonly permissions: Permissions;
  /** What is being written to. For a format that takes a program, this is the data that is not compressed yet. */
  hidden: HiddenFile;
  encoder: GzipFramer | ProgramEncoder | undefined;
}

interface ProgramEncoder {
  readonly compression: Compression;
  /** The length of `hidden`. */
  length: number;
  /** What has been compressed so far. */
  output: HiddenFile | undefined;
  isEnded: boolean;
}

// Each of the formats allows several streams in a row, so a large file is compressed in pieces of this size.
const MAX_PLAIN_BYTES = 256 * BLOCK_BYTES;
const MAX_DUE_FILES = 1000;

/** Outputs that are being written under hidden names. There can be any number. */
export class Staging {
  readonly writer = new HiddenWriter();
  private readonly buffer = new WriteBuffer((bytes) => this.writeThrough(bytes));
  private current: StagedFile | undefined;
  /** The files that a program should compress next. */
  private readonly due = new Set<StagedFile>();
  private dueBytes = 0;

  constructor(private readonly watcher: Watcher) {}

  /** `destination` need not exist yet: the file waits in the nearest folder above it, on the same filesystem. */
  create(destination: Folder, label: Path, permissions: Permissions, compression?: Compression): StagedFile {
    this.flush();
    const folder = nearestPresent(destination);
    const hidden = new HiddenFile(folder, label, modeForNewFile(permissions, folder));
    this.writer.create(hidden);
    if (compression?.program === undefined) return { permissions, hidden, encoder: compression && new GzipFramer() };
    return { permissions, hidden, encoder: { compression, length: 0, output: undefined, isEnded: false } };
  }

  append(file: StagedFile, bytes: Buffer, start: number = 0, end: number = bytes.length): void {
    if (file !== this.current) this.flush(file);
    this.buffer.write(bytes, start, end);
  }

  /** Appends by `FileBlocks.copyTo`. Nothing is copied into a compressed file. */
  async copyFrom(file: StagedFile, source: FileBlocks, limit: number = Infinity): Promise<number> {
    if (file.encoder || !source.canCopy(limit)) return 0;
    this.flush();
    return source.copyTo(this.writer.descriptorOf(file.hidden), limit);
  }

  /** Says that nothing more will be appended. That is optional, and spares opening the file again to end it. */
  end(file: StagedFile): void {
    this.flush();
    const { encoder } = file;
    if (isGzip(encoder)) {
      this.writer.write(file.hidden, encoder.end());
      file.encoder = undefined;
    } else if (encoder?.output && encoder.length === 0) {
      this.writer.remove(file.hidden);
      Object.assign(file, { hidden: encoder.output, encoder: undefined });
    } else if (encoder) {
      encoder.isEnded = true;
      this.markDue(file, encoder);
    }
  }

  /** Does the slow work that appends have left: call it often. Without it, that work waits until the end. */
  async catchUp(): Promise<void> {
    if (this.dueBytes >= MAX_PLAIN_BYTES || this.due.size >= MAX_DUE_FILES) await this.compressDue();
    await this.writer.catchUp(this.current?.hidden, this.watcher);
  }

  /**
   * Replaces a file's content by what `run` writes. Both ends are files, so neither can stall the other. If nothing is
   * written, it removes the file and returns false.
   */
  async rewrite(file: StagedFile, run: (input: number, output: number) => Promise<void>): Promise<boolean> {
    const { writer } = this;
    const old = file.hidden;
    this.flush();
    await writer.store([old], this.watcher);
    file.hidden = writer.track(new HiddenFile(old.folder, old.label, old.mode));
    const input = onPath(old.label, () => openSync(forSystem(old.path), 'r'));
    try {
      await run(input, writer.descriptorOf(file.hidden));
    } finally {
      closeSync(input);
    }
    writer.close();
    writer.remove(old);
    // Some mounts report the size of a new file late, so it is read.
    const isFilled = onPath(old.label, () =>
      withFile(file.hidden.path, 'r', (fd) => readSync(fd, Buffer.alloc(1)) > 0),
    );
    if (!isFilled) writer.remove(file.hidden);
    return isFilled;
  }

  /** Ends the files, and returns the hidden files that hold them. Some may still be in the writer's queue. */
  async finish(files: readonly StagedFile[]): Promise<HiddenFile[]> {
    for (const [index, file] of files.entries()) {
      if (file.encoder === undefined) continue;
      this.end(file);
      await this.catchUp();
      await this.watcher.tick(index, files.length);
    }
    this.flush();
    await this.compressDue();
    return files.map(({ hidden }) => hidden);
  }

  /** Removes whatever is still hidden. */
  discard(): void {
    this.buffer.clear();
    this.current = undefined;
    this.due.clear();
    this.dueBytes = 0;
    this.writer.discard();
  }

  private flush(next?: StagedFile): void {
    this.buffer.flush();
    this.current = next;
  }

  private writeThrough(bytes: Buffer): void {
    const file = this.current!;
    const { hidden, encoder } = file;
    if (isGzip(encoder)) return this.writer.write(hidden, encoder.compress(bytes));
    this.writer.write(hidden, bytes);
    if (encoder && (encoder.length += bytes.length) >= MAX_PLAIN_BYTES) this.markDue(file, encoder);
  }

  private markDue(file: StagedFile, { length }: ProgramEncoder): void {
    if (this.due.has(file)) return;
    this.due.add(file);
    this.dueBytes += length;
  }

  private async compressDue(): Promise<void> {
    const { writer } = this;
    const jobs = [...this.due].map((file) => ({ file, encoder: file.encoder as ProgramEncoder }));
    this.flush();
    this.due.clear();
    this.dueBytes = 0;
    if (jobs.length === 0) return;
    const { compressFiles } = await import('../compression/compress.js');
    const inputs = jobs.map(({ file, encoder }) => ({ plain: file.hidden, compression: encoder.compression }));
    for (const [index, compressed] of (await compressFiles(inputs, writer, this.watcher)).entries()) {
      const { file, encoder } = jobs[index]!;
      if (encoder.output) writer.moveContent(compressed, encoder.output);
      encoder.output ??= compressed;
      encoder.length = 0;
      file.hidden = writer.track(new HiddenFile(compressed.folder, compressed.label, compressed.mode));
      if (encoder.isEnded) this.end(file);
    }
  }
}

function isGzip(encoder: StagedFile['encoder']): encoder is GzipFramer {
  return encoder !== undefined && 'compress' in encoder;
}
