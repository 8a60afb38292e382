import type { FileSystem } from '../../system/file-system.js';

export const BLOCK_BYTES = 1 << 20;

const spareBlocks: Buffer[] = [];

/** Lends a buffer, so that there are only as many as there are copies in flight. */
export async function withBlock<T>(use: (block: Buffer) => Promise<T>): Promise<T> {
  const block = spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
  return use(block).finally(() => spareBlocks.push(block));
}

/** Fills `block` unless the file ends first, and returns how much it read. */
export async function readAt(disk: FileSystem, fd: number, block: Buffer, position: number): Promise<number> {
  let length = 0;
  while (length < block.length) {
    const count = await disk.read(fd, block, length, block.length - length, position + length);
    if (count === 0) break;
    length += count;
  }
  return length;
}

export async function writeAt(disk: FileSystem, fd: number, bytes: Buffer, position: number): Promise<void> {
  for (let at = 0; at < bytes.length;) at += await disk.write(fd, bytes, at, bytes.length - at, position + at);
}
