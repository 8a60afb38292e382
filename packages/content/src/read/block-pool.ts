import { loadSimd } from '../text/simd.js';

const DEFAULT_BLOCK_BYTES = 256 * 1024;

/** Tests make it tiny, so that line ends, quotes and characters fall across the edges of blocks. */
export const BLOCK_BYTES = Math.max(1, Number(process.env.NPATHS_BLOCK_BYTES) || DEFAULT_BLOCK_BYTES);

const SMALL_BLOCK_BYTES = Math.ceil(BLOCK_BYTES / 4);
const BYTES_PER_OPEN = 4096;

const spare: Buffer[] = [];
let openedBytes = 0;
let usedSimdBytes = 0;

/** A buffer to read a file of this size into, in the memory of the fast line scanner while that has room. */
export function borrowBlock(fileBytes: number): Buffer {
  // Starting that scanner takes longer than a run on a few small files does.
  if ((openedBytes += BYTES_PER_OPEN + fileBytes) < BLOCK_BYTES) return Buffer.allocUnsafeSlow(SMALL_BLOCK_BYTES);
  const reused = spare.pop();
  if (reused) return reused;
  const memory = loadSimd()?.memory.buffer;
  if (memory === undefined || usedSimdBytes + BLOCK_BYTES > memory.byteLength)
    return Buffer.allocUnsafeSlow(BLOCK_BYTES);
  usedSimdBytes += BLOCK_BYTES;
  return Buffer.from(memory, usedSimdBytes - BLOCK_BYTES, BLOCK_BYTES);
}

export function returnBlock(block: Buffer): void {
  if (block.length === BLOCK_BYTES) spare.push(block);
}
