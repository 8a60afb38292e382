import { setImmediate } from 'node:timers/promises';
import { NpathsError } from '../paths/errors.js';
import { guardKoffiExitHandler } from '../system/libc.js';
import { unwatched, type Watcher } from '../system/watcher.js';

export interface Progress {
  readonly done: number;
  readonly total: number;
  /** A step is one rename or removal. Copying and comparing count bytes, and each starts from 0. */
  readonly unit: 'steps' | 'bytes';
}

export interface WorkOptions {
  /** Aborting it rolls the work back, which then rejects with the code `NPATHS_INTERRUPTED`. */
  readonly signal?: AbortSignal;
  /** Called after each step or block. If it throws, the work is rolled back. */
  readonly onProgress?: (progress: Progress) => void;
}

const LONGEST_BLOCK_MS = 20;

export async function watch<T>(
  { signal, onProgress }: WorkOptions,
  work: (watcher: Watcher) => Promise<T>,
): Promise<T> {
  const interrupted = (message: string): NpathsError =>
    new NpathsError(message, { code: 'NPATHS_INTERRUPTED', cause: signal?.reason });
  const check = (): void => {
    if (signal?.aborted) throw interrupted('interrupted');
  };
  let lastPause = Date.now();
  // The calls block, so whatever aborts the signal needs a turn of the event loop.
  const confirm = async (): Promise<void> => {
    await setImmediate();
    lastPause = Date.now();
    check();
  };
  const tick: Watcher['tick'] = async (done, total, unit) => {
    if (total > 0) onProgress?.({ done, total, unit: unit ?? 'steps' });
    return Date.now() - lastPause > LONGEST_BLOCK_MS ? confirm() : check();
  };
  check();
  guardKoffiExitHandler();
  try {
    return await work(signal || onProgress ? { ...unwatched, tick, confirm } : unwatched);
  } catch (error) {
    const isRolledBack = error instanceof NpathsError && error.code === 'NPATHS_ROLLED_BACK';
    throw isRolledBack && (error.cause as NpathsError).code === 'NPATHS_INTERRUPTED'
      ? interrupted(error.message)
      : error;
  }
}
