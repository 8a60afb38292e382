// Choosing, ordering and grouping the listed paths.
export * from './batch.js';
export * from './group.js';
export * from './list-order.js';
export * from './listed-paths.js';
export * from './select.js';
