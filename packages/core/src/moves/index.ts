// Internal: for the npaths commands only, and free to change in any release.
export * from './from-paths.js';
export * from './journal/format.js';
export * from './journal/lock.js';
export * from './journal/parse.js';
export * from './journal/recorder.js';
export * from './journal/store.js';
export * from './plan/conflicts.js';
export * from './plan/move.js';
export * from './plan/stage.js';
export * from './plan/trace.js';
export * from './prepare.js';
export * from './transaction.js';
