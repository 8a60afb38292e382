import { closeSync, ftruncateSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import {
  forSystem,
  onPath,
  randomText,
  readFully,
  tryTo,
  withPath,
  writeFully,
  type Path,
} from '@npaths/core/internal';
import { BLOCK_BYTES, FileBlocks, type Meter } from './blocks.js';
import { DISPOSABLE_PREFIX, systemTempFolder } from '../write/hidden-file.js';
import { OWNER_READ_WRITE } from '../write/permissions.js';

const MEMORY_BYTES = 4 * BLOCK_BYTES;

/** Holds any number of bytes for later: in memory at first, and then in a file that has no name to leave behind. */
export class Spool {
  length = 0;
  private memory: Buffer | undefined;
  private fd: number | undefined;
  private heldLength = 0;
  private usedFolder: Path = '';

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

  /** Hands over everything as a stream, which then owns it, and starts afresh. */
  reopen(meter: Meter): FileBlocks {
    const blocks = new FileBlocks(this.spill(), 'temporary file', meter, 0);
    this.fd = undefined;
    this.clear();
    return blocks;
  }

  clear(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    this.length = this.heldLength = 0;
  }

  private spill(bytes?: Buffer): number {
    const fd = (this.fd ??= this.openIn(this.folder()));
    onPath(this.usedFolder, () => {
      if (this.memory) writeFully(fd, this.memory.subarray(0, this.heldLength));
      if (bytes) writeFully(fd, bytes);
    });
    this.heldLength = 0;
    return fd;
  }

  private openIn(folder: Path | undefined): number {
    const prefix = folder ?? systemTempFolder();
    this.usedFolder = prefix || '.';
    try {
      return openUnnamed(prefix);
    } catch (error) {
      if (folder === undefined) throw withPath(this.usedFolder, error);
      return this.openIn(undefined);
    }
  }
}

/** Fails on a volume that cannot read a file while it is being written, such as rclone without its cache. */
function openUnnamed(folder: Path): number {
  const path = forSystem(`${folder}${DISPOSABLE_PREFIX}${randomText(12)}`);
  const fd = openSync(path, 'wx+', OWNER_READ_WRITE);
  try {
    const probe = Buffer.alloc(1);
    writeSync(fd, probe, 0, 1, 0);
    readSync(fd, probe, 0, 1, 0);
    ftruncateSync(fd);
    unlinkSync(path);
    return fd;
  } catch (error) {
    tryTo(() => closeSync(fd));
    tryTo(() => unlinkSync(path));
    throw error;
  }
}
