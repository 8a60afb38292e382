import { readFully } from './io.js';
import { once } from './lazy.js';

const BLOCK_BYTES = 256 * 1024;

const blocks = once(() => [Buffer.allocUnsafeSlow(BLOCK_BYTES), Buffer.allocUnsafeSlow(BLOCK_BYTES)] as const);

/** Compares two open files from their starts, and stops at the first difference. */
export function haveSameBytes(one: number, other: number): boolean {
  const [ours, theirs] = blocks();
  for (let position = 0; ; position += BLOCK_BYTES) {
    const length = readFully(one, ours, position);
    if (readFully(other, theirs, position) !== length || ours.compare(theirs, 0, length, 0, length) !== 0) return false;
    if (length < BLOCK_BYTES) return true;
  }
}
