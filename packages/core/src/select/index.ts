// Internal: for the npaths commands only, and free to change in any release.
export { distinctEntries, toEntries } from './entries.js';
export { groupByTemplate, type Group } from './group.js';
export { Selection } from './select.js';
