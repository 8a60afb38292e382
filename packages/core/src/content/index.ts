// Internal: for the npaths commands only, and free to change in any release.
export * from './block-pool.js';
export * from './blocks.js';
export * from './compression.js';
export * from './publish.js';
export * from './sources.js';
export * from './spool.js';
export * from './staging.js';
export * from './stat.js';
export * from './targets.js';
export * from './text/index.js';
export * from './write-buffer.js';
