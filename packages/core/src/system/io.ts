import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { forSystem, type Path } from '../paths/bytes.js';
import { errorCode, tryOr } from '../paths/errors.js';
import { giveBackBlock, takeBlock } from './blocks.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const RETRY_MS = 1;
const FAILED = Symbol();

export function withFile<T>(path: Path, flags: string | number, use: (fd: number) => T, mode?: number): T {
  const fd = openSync(forSystem(path), flags, mode);
  try {
    return use(fd);
  } finally {
    closeSync(fd);
  }
}

export function writeFully(fd: number, bytes: Uint8Array, position: number | null = null): void {
  for (let at = 0; at < bytes.length;)
    at += whenReady(() => writeSync(fd, bytes, at, bytes.length - at, position === null ? null : position + at));
}

/** Fills `block` unless the file ends first, and returns how much it read. */
export function readFully(fd: number, block: Uint8Array, position: number | null = null): number {
  let length = 0;
  while (length < block.length) {
    const from = position === null ? null : position + length;
    const count = whenReady(() => readSync(fd, block, length, block.length - length, from));
    if (count === 0) break;
    length += count;
  }
  return length;
}

/** Reads to the end. The bytes are valid only during the call to `use`. */
export function forEachBlock(fd: number, use: (bytes: Buffer) => void): void {
  const block = takeBlock();
  for (let length = readFully(fd, block); length > 0; length = readFully(fd, block)) {
    use(block.subarray(0, length));
    if (length < block.length) break;
  }
  giveBackBlock(block);
}

/** For cleaning up after an error, which a second error must not hide. Returns whether it worked. */
export function tryTo(action: () => unknown): boolean {
  return tryOr(action, FAILED) !== FAILED;
}

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Another process that shares a pipe or terminal may have made it non-blocking. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      sleep(RETRY_MS);
    }
  }
}
