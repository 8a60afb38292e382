import { once } from './lazy.js';

/** From this many files on, commands that stream their content would pass 150 MB on garbage alone. */
export const MANY_FILES = 5000;

/**
 * By default V8 lets garbage grow to several times the live data. Collecting sooner costs a little time, and is
 * worth it once a run holds very many paths.
 */
export const keepHeapSmall = once(() => {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--heap-growing-percent=8');
  setFlagsFromString('--semi-space-growth-factor=1');
});
