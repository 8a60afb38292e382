import type { BigIntStats } from 'node:fs';
import { BLOCK_BYTES, withBlock } from '../../system/blocks.js';
import { readAt, writeAt, type OpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';

const FICLONE = 0x40049409;

const zeros = once(() => Buffer.alloc(BLOCK_BYTES));

const ioctl = once(() => (process.platform === 'linux' ? libcFunction('int ioctl(int, ulong, long)') : undefined));

/** Fills the empty file `output`: as a reflink where the filesystem can, and else block by block, keeping holes. */
export async function copyContent(
  input: OpenFile & { stats: BigIntStats },
  output: number,
  fileSystem: FileSystem,
  onBytes: (count: number) => Promise<void>,
): Promise<void> {
  const { stats } = input;
  const clone = ioctl();
  if (stats.size > 0n && clone && tryTo(() => clone(output, FICLONE, input.fd))) return onBytes(Number(stats.size));
  const isSparse = stats.blocks * 512n < stats.size;
  await withBlock(async (block) => {
    let position = 0;
    let endsInHole = false;
    for (let count = block.length; count === block.length; position += count) {
      count = await readAt(fileSystem, input, block, position);
      if (count === 0) break;
      endsInHole = isSparse && block.compare(zeros(), 0, count, 0, count) === 0;
      if (!endsInHole) await writeAt(fileSystem, output, block.subarray(0, count), position);
      await onBytes(count);
    }
    if (endsInHole) await fileSystem.ftruncate(output, position);
  });
}
