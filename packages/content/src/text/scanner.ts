import { BLOCK_BYTES, giveBackBlock } from '@npaths/core/internal';
import { LF, unitAt, unitBytes, type Encoding } from './encoding.js';
import newlines from './newlines.wat';

/** Finds where records end. It may keep state, so it must see every byte once, in order. */
export interface Scanner {
  /** How many ends the last scan passed. */
  readonly found: number;
  /** The line on which a quote opened that is still open. */
  readonly openQuoteLine?: number | undefined;
  /**
   * Passes up to `limit` record ends and returns the offset after the last of them, or -1 for none.
   * If it finds fewer than `limit`, it has seen everything up to `to`.
   */
  scan(block: Buffer, from: number, to: number, limit: number): number;
}

interface Simd {
  readonly memory: { readonly buffer: ArrayBuffer };
  scan(at: number, end: number, limit: number): number;
  found(): number;
}

// Node's own types do not declare it.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: Simd };
};

const MAX_SIMD_LIMIT = 2 ** 30;
const BYTES_PER_OPEN = 4096;

let loaded: Simd | undefined;
let openedBytes = 0;

/** For lines that end in LF or CRLF. */
export function createLineScanner(encoding: Encoding): Scanner {
  return encoding === 'bytes' ? new SimdLineScanner() : new PlainLineScanner(encoding);
}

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

export class PlainLineScanner implements Scanner {
  found = 0;

  constructor(
    private readonly encoding: Encoding,
    private readonly lineEnd: number = LF,
  ) {}

  scan(block: Buffer, from: number, to: number, limit: number): number {
    const { lineEnd } = this;
    const width = unitBytes(this.encoding);
    const bytes = to === block.length ? block : block.subarray(0, to);
    let end = -1;
    this.found = 0;
    for (let at = bytes.indexOf(lineEnd, from); at !== -1; at = bytes.indexOf(lineEnd, at + 1)) {
      const unit = at - (at % width);
      if (unit + width > to || unitAt(bytes, unit, this.encoding) !== lineEnd) continue;
      end = unit + width;
      if (++this.found === limit) break;
    }
    return end;
  }
}

class SimdLineScanner extends PlainLineScanner {
  private readonly simd = loaded;
  private readonly memory = this.simd?.memory.buffer;

  constructor() {
    super('bytes');
  }

  override scan(block: Buffer, from: number, to: number, limit: number): number {
    if (this.simd === undefined || block.buffer !== this.memory) return super.scan(block, from, to, limit);
    const base = block.byteOffset;
    const end = this.simd.scan(base + from, base + to, Math.min(limit, MAX_SIMD_LIMIT));
    this.found = this.simd.found();
    return end === -1 ? -1 : end - base;
  }
}
