import { constants } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { failOn } from '../paths/errors.js';
import { giveBackBlock, takeBlock, withBlock } from './blocks.js';
import type { FileSystem } from './file-system.js';
import { loadCrypto } from './lazy.js';

/** A file that is open for reading. Each error of these functions names the path at fault. */
export interface OpenFile {
  readonly path: Path;
  readonly fd: number;
  /** If given, a read that ends there needs no second one to find the end. */
  readonly size?: number;
}

/** Called after each block, to show progress. It may reject, to stop the reading. */
export type OnBytes = (count: number) => Promise<void> | void;

/** Opens without waiting, so that a named pipe is an error and not a hang. */
export const READ_FLAGS = constants.O_RDONLY | constants.O_NONBLOCK;

export async function withOpenFile<T>(
  fileSystem: FileSystem,
  { path, size }: Omit<OpenFile, 'fd'>,
  use: (file: OpenFile) => Promise<T>,
  flags: number = READ_FLAGS,
): Promise<T> {
  const fd = await fileSystem.open(forSystem(path), flags).catch(failOn(path));
  try {
    return await use({ path, fd, size });
  } finally {
    await fileSystem.close(fd);
  }
}

/** Compares all bytes, and stops at the first difference. */
export async function haveSameBytes(
  fileSystem: FileSystem,
  one: OpenFile,
  other: OpenFile,
  onBytes?: OnBytes,
): Promise<boolean> {
  const [ours, theirs] = [takeBlock(), takeBlock()];
  try {
    for (let position = 0; ; position += ours.length) {
      const length = await readAt(fileSystem, one, ours, position);
      if ((await readAt(fileSystem, other, theirs, position)) !== length) return false;
      if (ours.compare(theirs, 0, length, 0, length) !== 0) return false;
      await onBytes?.(length);
      if (length < ours.length) return true;
    }
  } finally {
    giveBackBlock(ours);
    giveBackBlock(theirs);
  }
}

/** The digest of all bytes, in hex. */
export function digestFile(
  fileSystem: FileSystem,
  file: OpenFile,
  algorithm: string,
  onBytes?: OnBytes,
): Promise<string> {
  return withBlock(async (block) => {
    const hash = loadCrypto().createHash(algorithm);
    for (let position = 0, length = block.length; length === block.length; position += length) {
      length = await readAt(fileSystem, file, block, position);
      hash.update(block.subarray(0, length));
      await onBytes?.(length);
    }
    return hash.digest('hex');
  });
}

/** Fills `block` unless the file ends first, and returns how much it read. */
export async function readAt(
  fileSystem: FileSystem,
  { path, fd, size }: OpenFile,
  block: Uint8Array,
  position: number,
): Promise<number> {
  let length = 0;
  while (length < block.length) {
    const count = await fileSystem
      .read(fd, block, length, block.length - length, position + length)
      .catch(failOn(path));
    length += count;
    if (count === 0 || position + length === size) break;
  }
  return length;
}

export async function writeAt(fileSystem: FileSystem, fd: number, bytes: Uint8Array, position: number): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await fileSystem.write(fd, bytes, at, bytes.length - at, position + at);
}
