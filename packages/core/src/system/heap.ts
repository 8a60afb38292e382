/** From this many files on, commands that stream their content would pass 150 MB on garbage alone. */
export const MANY_FILES = 5000;

/** Past this, frequent minor collections make a run quadratic: each takes time in proportion to the whole heap. */
const MOST_FILES_FOR_SMALL_NURSERY = 2_000_000;
const DEFAULT_GROWTH = 2;

const flags = new Map<string, number>();

/**
 * By default V8 lets garbage grow to several times the live data. Collecting sooner costs a little time, and is
 * worth it once a run holds very many paths.
 */
export function keepHeapSmall(files: number): void {
  setFlag('heap-growing-percent', 8);
  setFlag('semi-space-growth-factor', files <= MOST_FILES_FOR_SMALL_NURSERY ? 1 : DEFAULT_GROWTH);
}

function setFlag(name: string, value: number): void {
  if (flags.get(name) !== value) process.getBuiltinModule('node:v8').setFlagsFromString(`--${name}=${value}`);
  flags.set(name, value);
}
