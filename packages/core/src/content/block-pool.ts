import { loadSimd } from './text/simd.js';

const DEFAULT_BLOCK_BYTES = 256 * 1024;

/** Tests make it tiny, so that line ends, quotes and characters fall across the edges of blocks. */
export const BLOCK_BYTES = Math.max(1, Number(process.env.NPATHS_BLOCK_BYTES) || DEFAULT_BLOCK_BYTES);

const spare: Buffer[] = [];
let usedSimdBytes = 0;

/** A buffer to read into, in the memory of the fast line scanner while that has room. */
export function borrowBlock(): Buffer {
  const reused = spare.pop();
  if (reused) return reused;
  const memory = loadSimd()?.memory.buffer;
  if (memory === undefined || usedSimdBytes + BLOCK_BYTES > memory.byteLength)
    return Buffer.allocUnsafeSlow(BLOCK_BYTES);
  usedSimdBytes += BLOCK_BYTES;
  return Buffer.from(memory, usedSimdBytes - BLOCK_BYTES, BLOCK_BYTES);
}

export function returnBlock(block: Buffer): void {
  spare.push(block);
}
