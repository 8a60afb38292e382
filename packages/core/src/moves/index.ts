// Checking, applying and recovering a batch of moves or copies.
// Internal: for the npaths commands only, and free to change in any release.
export { applyBatch, footprintOf, forEachChange } from './apply/apply.js';
export type { Hook } from './apply/transaction.js';
export { checkBatch, type Batch, type PlanOptions } from './check/batch.js';
export { movesFromPaths } from './check/from-paths.js';
export { skipIdentical } from './check/skip-identical.js';
export { renameNoReplace, renameToFreeName } from './disk/rename.js';
export { readHistory, wasStartedIn, type PastRun, type Recovery } from './journal/choose.js';
export type { Header, RunDetails } from './journal/format.js';
export { refuseIfUnfinished } from './journal/lock.js';
export type { Run } from './journal/parse.js';
export { makeJournalFolders, type Recorder } from './journal/recorder.js';
export { allRuns, journalFolder, readFolders, readHeader, readRun } from './journal/store.js';
export { CONFLICT_POLICIES, type ConflictPolicy } from './plan/conflicts.js';
export { bindUnit, bySource, Move, stemLengthOf } from './plan/move.js';
export { joinPath, opposite, type Direction, type Stage } from './plan/stage.js';
export { selfAndAncestors, touchedPaths, tracePaths } from './plan/trace.js';
export { describeUnknown, RecoveryPlan } from './recover/recover.js';
