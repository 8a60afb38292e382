import type { BigIntStats } from 'node:fs';
import { fileSystemFor } from '../../system/file-system.js';
import { tryTo } from '../../system/io.js';
import { once } from '../../system/lazy.js';
import { libcFunction } from '../../system/libc.js';
import { BLOCK_BYTES, readAt, withBlock, writeAt } from './blocks.js';

const FICLONE = 0x40049409;

const zeros = once(() => Buffer.alloc(BLOCK_BYTES));

const ioctl = once(() => (process.platform === 'linux' ? libcFunction('int ioctl(int, ulong, long)') : undefined));

/** Fills the empty file `output`: as a reflink where the filesystem can, and else block by block, keeping holes. */
export async function copyContent(
  { fd: input, stats }: { fd: number; stats: BigIntStats },
  output: number,
  jobs: number,
  onBytes: (count: number) => Promise<void>,
): Promise<void> {
  const clone = ioctl();
  if (stats.size > 0n && clone && tryTo(() => clone(output, FICLONE, input))) return onBytes(Number(stats.size));
  const disk = fileSystemFor(jobs);
  const isSparse = stats.blocks * 512n < stats.size;
  await withBlock(async (block) => {
    let position = 0;
    let endsInHole = false;
    for (let count = block.length; count === block.length; position += count) {
      count = await readAt(disk, input, block, position);
      if (count === 0) break;
      endsInHole = isSparse && block.compare(zeros(), 0, count, 0, count) === 0;
      if (!endsInHole) await writeAt(disk, output, block.subarray(0, count), position);
      await onBytes(count);
    }
    if (endsInHole) await disk.ftruncate(output, position);
  });
}
