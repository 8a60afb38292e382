import { BLOCK_BYTES, giveBackBlock } from '@npaths/core/internal/system';
import newlines from './newlines.wat';

export interface Simd {
  readonly memory: { readonly buffer: ArrayBuffer };
  scan(at: number, end: number, limit: number): number;
  found(): number;
}

// Node's own types do not declare it.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Simd };
};

const BYTES_PER_OPEN = 4096;

let loaded: Simd | undefined;
let openedBytes = 0;

export const simdIfLoaded = (): Simd | undefined => loaded;

/**
 * Starts the fast line scanner once there is a block to read, as that takes longer than a run on a few small files.
 * It can scan only its own memory, so that goes into the buffer pool.
 */
export function prepareSimd(fileBytes: number): void {
  if (openedBytes >= BLOCK_BYTES || (openedBytes += BYTES_PER_OPEN + fileBytes) < BLOCK_BYTES) return;
  try {
    loaded = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(newlines, 'base64'))).exports;
  } catch {
    // WebAssembly cannot run under `ulimit -v` or `--jitless`.
    return;
  }
  const { buffer } = loaded.memory;
  for (let at = 0; at < buffer.byteLength; at += BLOCK_BYTES) giveBackBlock(Buffer.from(buffer, at, BLOCK_BYTES));
}
