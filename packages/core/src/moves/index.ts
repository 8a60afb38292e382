// Internal: for the npaths commands only, and free to change in any release.
export { movesFromPaths } from './from-paths.js';
export type { RunDetails } from './journal/format.js';
export { refuseIfUnfinished } from './journal/lock.js';
export type { Run } from './journal/parse.js';
export { makeJournalFolders, type Recorder } from './journal/recorder.js';
export { allRuns, journalFolder, readFolders, readRun } from './journal/store.js';
export { CONFLICT_POLICIES } from './plan/conflicts.js';
export { bindUnit, Move } from './plan/move.js';
export { joinPath, opposite, type Direction, type Stage } from './plan/stage.js';
export { selfAndAncestors, touchedPaths, tracePaths } from './plan/trace.js';
export type { Batch } from './prepare.js';
export type { Hook } from './transaction.js';
