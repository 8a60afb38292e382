import { errorCode } from '../paths/errors.js';

// What FAT and the like answer, having nowhere to keep a mode.
const NO_ATTRIBUTES = new Set(['EPERM', 'ENOTSUP', 'ENOSYS']);

export function ignoreIfUnsupported(error: unknown): void {
  if (!NO_ATTRIBUTES.has(errorCode(error) ?? '')) throw error;
}

/** A time for `utimes`. It is text, because Node takes a negative number, a time before 1970, to mean now. */
export function seconds(nanoseconds: bigint): string {
  return String(Number(nanoseconds / 1000n) / 1e6);
}
