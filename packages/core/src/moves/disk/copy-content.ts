import type { BigIntStats } from 'node:fs';
import { platform } from '../../platform/index.js';
import { BLOCK_BYTES, withBlock } from '../../system/blocks.js';
import { readAt, writeAt, type OpenFile } from '../../system/content.js';
import type { FileSystem } from '../../system/file-system.js';
import { once } from '../../system/lazy.js';

const zeros = once(() => Buffer.alloc(BLOCK_BYTES));

/** Fills the empty file `output`: as a reflink where the filesystem can, and else block by block, keeping holes. */
export async function copyContent(
  input: OpenFile & { stats: BigIntStats },
  output: number,
  fileSystem: FileSystem,
  onBytes: (count: number) => Promise<void>,
): Promise<void> {
  const { stats } = input;
  if (stats.size > 0n && platform.reflink?.(input.fd, output)) return onBytes(Number(stats.size));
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
