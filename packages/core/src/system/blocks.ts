export const BLOCK_BYTES = 256 * 1024;

const spareBlocks: Buffer[] = [];

/** Lends a buffer, so that there are only as many as there are reads in flight. */
export function takeBlock(): Buffer {
  return spareBlocks.pop() ?? Buffer.allocUnsafeSlow(BLOCK_BYTES);
}

export function giveBackBlock(block: Buffer): void {
  spareBlocks.push(block);
}

export async function withBlock<T>(use: (block: Buffer) => Promise<T>): Promise<T> {
  const block = takeBlock();
  try {
    return await use(block);
  } finally {
    giveBackBlock(block);
  }
}
