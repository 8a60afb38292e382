import { closeSync, openSync, unlinkSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { onPath } from '../paths/errors.js';
import { asDir } from '../paths/name.js';
import { readFully, writeFully } from '../system/io.js';
import { randomText } from '../system/random.js';
import { BLOCK_BYTES } from './block-pool.js';
import { FileBlocks, type Meter } from './blocks.js';

const MEMORY_BYTES = 4 * BLOCK_BYTES;

/** Holds any number of bytes for later: in memory at first, and then in a file that has no name to leave behind. */
export class Spool {
  length = 0;
  private memory: Buffer | undefined;
  private fd: number | undefined;
  private heldLength = 0;

  /** `folder` is asked for only if the bytes outgrow memory. Nothing means the system's temporary folder. */
  constructor(private readonly folder: () => Path | undefined) {}

  write(bytes: Buffer): void {
    const memory = (this.memory ??= Buffer.allocUnsafeSlow(MEMORY_BYTES));
    this.length += bytes.length;
    if (this.heldLength + bytes.length <= memory.length) this.heldLength += bytes.copy(memory, this.heldLength);
    else this.spill(bytes);
  }

  /** Hands over everything, and starts afresh. */
  drain(use: (bytes: Buffer) => void): void {
    if (this.fd === undefined) {
      if (this.heldLength > 0) use(this.memory!.subarray(0, this.heldLength));
    } else {
      const fd = this.spill();
      for (let at = 0; at < this.length; at += MEMORY_BYTES)
        use(this.memory!.subarray(0, readFully(fd, this.memory!, at)));
    }
    this.clear();
  }

  /** Hands over everything as a stream, which then owns it. */
  reopen(meter: Meter): FileBlocks {
    const blocks = new FileBlocks(this.spill(), 'temporary file', meter, 0);
    this.fd = this.memory = undefined;
    this.clear();
    return blocks;
  }

  clear(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    this.length = this.heldLength = 0;
  }

  private spill(bytes?: Buffer): number {
    const folder = this.folder() ?? asDir(process.getBuiltinModule('node:os').tmpdir());
    return onPath(folder || '.', () => {
      if (this.fd === undefined) {
        const path = forSystem(`${folder}.npaths-spool-${randomText(12)}`);
        this.fd = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      if (this.memory) writeFully(this.fd, this.memory.subarray(0, this.heldLength));
      if (bytes) writeFully(this.fd, bytes);
      this.heldLength = 0;
      return this.fd;
    });
  }
}
