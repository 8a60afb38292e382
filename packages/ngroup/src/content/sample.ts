import { constants } from 'node:fs';
import { forSystem, hashBytes } from '@npaths/core/internal/paths';
import { fileSystemFor, forEachConcurrently, type FileSystem } from '@npaths/core/internal/system';
import { blockingCallsFor, type BlockingCalls } from '../files/blocking-calls.js';
import type { ListedFile } from '../files/listed-file.js';

// It was a regular file a moment ago, and must not have become a link or a pipe that blocks.
export const READ_FLAGS = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
export const CHANGED = 'changed while it was being read';

const SAMPLE_BYTES = 64;
const LARGE_BYTES = 256 * 1024;

/** Sets `sample` to a hash of a few bytes, which tells most files of one size apart. */
export async function sampleFiles(files: readonly ListedFile[], jobs: number): Promise<void> {
  if (jobs > 1) return forEachConcurrently(files, jobs, (file) => sampleInPool(file, fileSystemFor(jobs)));
  // On a local disk this is much of the work, and a promise for each call would add a quarter to it.
  const calls = blockingCallsFor(files.length);
  const bytes = new Uint8Array(SAMPLE_BYTES);
  for (const file of files) sampleBlocking(file, calls, bytes);
}

function sampleBlocking(file: ListedFile, calls: BlockingCalls, bytes: Uint8Array): void {
  try {
    const fd = calls.open(forSystem(file.path), READ_FLAGS);
    try {
      let hash = 0;
      for (const position of positionsIn(file)) hash = addToHash(hash, bytes, calls.read(fd, bytes, position), file);
      file.sample = hash;
    } finally {
      calls.close(fd);
    }
  } catch (error) {
    file.error = error;
  }
}

async function sampleInPool(file: ListedFile, fileSystem: FileSystem): Promise<void> {
  const bytes = new Uint8Array(SAMPLE_BYTES);
  try {
    const fd = await fileSystem.open(forSystem(file.path), READ_FLAGS);
    try {
      let hash = 0;
      for (const position of positionsIn(file))
        hash = addToHash(hash, bytes, await fileSystem.read(fd, bytes, 0, SAMPLE_BYTES, position), file);
      file.sample = hash;
    } finally {
      await fileSystem.close(fd);
    }
  } catch (error) {
    file.error = error;
  }
}

/** The middle and, where that could spare much reading, the start and the end. */
function positionsIn({ size }: ListedFile): number[] {
  const last = Math.max(0, size - SAMPLE_BYTES);
  return size < LARGE_BYTES ? [Math.floor(last / 2)] : [0, Math.floor(last / 2), last];
}

function addToHash(hash: number, bytes: Uint8Array, length: number, { size }: ListedFile): number {
  if (length !== Math.min(SAMPLE_BYTES, size)) throw new Error(CHANGED);
  return hash * 7 + hashBytes(bytes, 0, length);
}
