// Internal: for the npaths commands only, and free to change in any release.
export * from './digits.js';
export * from './sequence.js';
