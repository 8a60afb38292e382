// Internal: for the npaths commands only, and free to change in any release.
export * from './group.js';
export * from './select.js';
