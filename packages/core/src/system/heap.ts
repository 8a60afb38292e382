import { once } from './lazy.js';

/** From this many files on, commands that stream their content would pass 150 MB on garbage alone. */
export const MANY_FILES = 5000;

/** Past this, frequent minor collections make a run quadratic: each takes time in proportion to the whole heap. */
const MOST_FILES_FOR_SMALL_NURSERY = 2_000_000;

/**
 * By default V8 lets garbage grow to several times the live data. Collecting sooner costs a little time, and is
 * worth it once a run holds very many paths.
 */
export function keepHeapSmall(files: number): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--heap-growing-percent=8');
  if (files <= MOST_FILES_FOR_SMALL_NURSERY) setFlagsFromString('--semi-space-growth-factor=1');
}

/** Nearly all that a plan allocates lasts, so each step by which the young generation doubles would copy it again. */
export const growHeapAtOnce = once(() =>
  process.getBuiltinModule('node:v8').setFlagsFromString('--semi-space-growth-factor=16'),
);
