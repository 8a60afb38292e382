import { closeSync, constants, openSync, readSync } from 'node:fs';
import { forSystem, hashBytes } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently, type FileSystem } from '@npaths/core/internal/system';
import type { ListedFile } from '../files/listed-file.js';

// It was a regular file a moment ago, and must not have become a link or a pipe that blocks.
export const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
export const CHANGED = 'changed while it was being read';

const SAMPLE_BYTES = 64;
const LARGE_BYTES = 256 * 1024;

const sharedBytes = Buffer.alloc(3 * SAMPLE_BYTES);

/** Sets `sample` to a hash of a few bytes, which tells most files of one size apart. */
export async function sampleFiles(files: readonly ListedFile[], jobs: number): Promise<void> {
  // On a local disk this is most of the work, and a promise for each call would add a quarter to it.
  if (jobs === 1) files.forEach(sampleBlocking);
  else await forEachConcurrently(files, jobs, (file) => sampleInPool(file, fileSystemFor(jobs)));
}

function sampleBlocking(file: ListedFile): void {
  const length = Math.min(SAMPLE_BYTES, file.size);
  try {
    const fd = openSync(forSystem(file.path), READ_FLAGS);
    try {
      let filled = 0;
      for (let piece = 0; piece < pieceCount(file); piece++)
        filled += readSync(fd, sharedBytes, filled, length, positionOf(piece, file.size - length));
      file.sample = hashOf(sharedBytes, filled, length * pieceCount(file));
    } finally {
      closeSync(fd);
    }
  } catch (error) {
    file.error = error;
  }
}

async function sampleInPool(file: ListedFile, fileSystem: FileSystem): Promise<void> {
  const length = Math.min(SAMPLE_BYTES, file.size);
  const bytes = Buffer.allocUnsafe(sharedBytes.length);
  try {
    const fd = await fileSystem.open(forSystem(file.path), READ_FLAGS);
    try {
      let filled = 0;
      for (let piece = 0; piece < pieceCount(file); piece++)
        filled += await fileSystem.read(fd, bytes, filled, length, positionOf(piece, file.size - length));
      file.sample = hashOf(bytes, filled, length * pieceCount(file));
    } finally {
      await fileSystem.close(fd);
    }
  } catch (error) {
    file.error = error;
  }
}

/** The middle and, where that could spare much reading, the start and the end. */
function pieceCount({ size }: ListedFile): number {
  return size < LARGE_BYTES ? 1 : 3;
}

function positionOf(piece: number, last: number): number {
  if (piece === 0) return Math.floor(last / 2);
  return piece === 1 ? 0 : last;
}

function hashOf(bytes: Buffer, filled: number, expected: number): number {
  if (filled !== expected) throw new Error(CHANGED);
  return hashBytes(bytes, 0, filled);
}
