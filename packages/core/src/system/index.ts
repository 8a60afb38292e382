// Internal: for the npaths commands only, and free to change in any release.
export * from './collections.js';
export * from './compare.js';
export * from './concurrency.js';
export * from './file-system.js';
export * from './heap.js';
export * from './io.js';
export * from './libc.js';
export * from './packed-listing.js';
export * from './program.js';
export * from './random.js';
export * from './watcher.js';
