// Internal: for the npaths commands only, and free to change in any release.
export { getOrAdd, groupBy } from './collections.js';
export { forEachConcurrently, jobsFor } from './concurrency.js';
export { fileSystemFor, type FileSystem } from './file-system.js';
export { keepHeapSmall, MANY_FILES } from './heap.js';
export { readFully, STDERR, STDIN, STDOUT, tryTo, writeFully } from './io.js';
export { once } from './lazy.js';
export { libcFunction, terminated, type SystemPath } from './libc.js';
export { listPacked } from './packed-listing.js';
export { checkArguments, runProgram } from './program.js';
export { createRandom, DIGITS_AND_LETTERS, randomText, type Random } from './random.js';
export { unwatched, type Watcher } from './watcher.js';
