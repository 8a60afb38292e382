// On Windows, no file can be renamed while another program has it open, and virus scanners and indexers open each file
// for a moment after it has changed. So a rename is tried again, for about a second.
import { platform } from './index.js';
import { sleep } from '../system/io.js';

const WAITS_MS = [10, 20, 40, 80, 150, 300, 400];

export function whenFree(rename: () => Promise<unknown>, attempt: number = 0): Promise<unknown> {
  if (platform.isInUse === undefined) return rename();
  return rename().catch((error: unknown) => {
    waitOrThrow(error, attempt);
    return whenFree(rename, attempt + 1);
  });
}

export function whenFreeSync(rename: () => void, attempt: number = 0): void {
  try {
    rename();
  } catch (error) {
    waitOrThrow(error, attempt);
    whenFreeSync(rename, attempt + 1);
  }
}

function waitOrThrow(error: unknown, attempt: number): void {
  if (attempt === WAITS_MS.length || !platform.isInUse?.(error)) throw error;
  sleep(WAITS_MS[attempt]!);
}
