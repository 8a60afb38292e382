// Internal: for the npaths commands only, and free to change in any release.
export * from './bytes.js';
export * from './disk.js';
export * from './errors.js';
export * from './folder.js';
export * from './hash-index.js';
export * from './identity.js';
export * from './inspect.js';
export * from './name-check.js';
export * from './name.js';
export * from './natural-order.js';
export * from './place-map.js';
export * from './quote.js';
export * from './walk.js';
