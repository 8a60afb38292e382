import { constants } from 'node:fs';
import {
  digestFile,
  haveSameBytes,
  NpathsError,
  READ_FLAGS,
  readAt,
  withOpenFile,
  type FileSystem,
  type OpenFile,
  type Watcher,
} from '@npaths/core/internal';
import { statFiles, type ListedFile } from '../files/listed-file.js';

export interface FileAndModel {
  readonly file: ListedFile;
  readonly model: ListedFile;
}

// It was a regular file a moment ago, and must not have become a link.
const FLAGS = READ_FLAGS | constants.O_NOFOLLOW;
const CHANGED = 'changed while it was being read';
const FNV_PRIME = 16_777_619;
const SAMPLE_BYTES = 64;
const LARGE_BYTES = 256 * 1024;
const BYTES_PER_TICK = 16e6;

/** Reads files, several at a time on a share. It sets `error` on a file that cannot be read, and goes on. */
export class FileReader {
  private totalBytes = 0;
  private doneBytes = 0;

  constructor(
    private readonly fileSystem: FileSystem,
    private readonly watcher: Watcher,
  ) {}

  /** Sets `sample` to a hash of a few bytes, which tells most files of one size apart. */
  sample(files: readonly ListedFile[]): Promise<void> {
    return this.fileSystem.forEach(files, (file) =>
      this.withOpen(file, async (open) => {
        const bytes = new Uint8Array(Math.min(SAMPLE_BYTES, file.size));
        let hash = 0;
        for (const position of samplePositions(file)) {
          if ((await readAt(this.fileSystem, open, bytes, position)) < bytes.length) throw new Error(CHANGED);
          for (const byte of bytes) hash = Math.imul(hash ^ byte, FNV_PRIME);
        }
        file.sample = hash;
      }),
    );
  }

  /** The files that have the same bytes as their models. */
  async findEqual(pairs: readonly FileAndModel[]): Promise<Set<ListedFile>> {
    const equal = new Set<ListedFile>();
    for (const { file } of pairs) this.totalBytes += file.size;
    await this.fileSystem.forEach(pairs, ({ file, model }) => {
      file.wasReadWhole = model.wasReadWhole = true;
      return this.withOpen(model, (one) =>
        this.withOpen(file, async (other) => {
          if (await haveSameBytes(this.fileSystem, one, other, this.advance)) equal.add(file);
        }),
      );
    });
    return equal;
  }

  /** Sets `digest` to the SHA-256. */
  async digest(files: readonly ListedFile[]): Promise<void> {
    const unread = files.filter(({ digest }) => digest === undefined);
    for (const { size } of unread) this.totalBytes += size;
    await this.fileSystem.forEach(unread, (file) =>
      this.withOpen(file, async (open) => {
        file.wasReadWhole = true;
        file.digest = await digestFile(this.fileSystem, open, 'sha256', this.advance);
      }),
    );
  }

  /** Call it last, so that the answer holds at the moment when it is given. */
  async checkUnchanged(files: readonly ListedFile[]): Promise<void> {
    const read = files.filter(({ wasReadWhole, isSound }) => wasReadWhole && isSound);
    const entries = read.map(({ entry }) => entry);
    (await statFiles(entries, this.fileSystem)).forEach((now, index) => {
      const before = read[index]!;
      if (!now.isSound || hasChanged(before, now)) before.error = now.error ?? new Error(CHANGED);
    });
  }

  private async withOpen(file: ListedFile, use: (open: OpenFile) => Promise<void>): Promise<void> {
    if (!file.isSound) return;
    try {
      await withOpenFile(this.fileSystem, file, use, FLAGS);
    } catch (error) {
      // An error about the other file of a pair, or a request to stop, is for the caller.
      if (error instanceof NpathsError && error.problems[0]?.path !== file.path) throw error;
      file.error ??= error;
    }
  }

  private readonly advance = (bytes: number): Promise<void> | undefined => {
    const isDue = (this.doneBytes += bytes) % BYTES_PER_TICK < bytes;
    return isDue ? this.watcher.tick(this.doneBytes, this.totalBytes, 'bytes') : undefined;
  };
}

/** The middle and, where that could spare much reading, the start and the end. */
function samplePositions({ size }: ListedFile): number[] {
  const last = Math.max(0, size - SAMPLE_BYTES);
  return size < LARGE_BYTES ? [Math.floor(last / 2)] : [0, Math.floor(last / 2), last];
}

function hasChanged({ stats: before }: ListedFile, { stats: now }: ListedFile): boolean {
  return (['dev', 'ino', 'size', 'mtimeNs', 'ctimeNs'] as const).some((field) => before[field] !== now[field]);
}
