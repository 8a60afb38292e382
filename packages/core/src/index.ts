// The public interface of @npaths/core. What is exported here keeps working in every later release.
export type { PathLike } from './library/arguments.js';
export { fromBytes, parseList, quoteForShell, toBytes } from './library/paths.js';
export { applyPlan, planMoves, type ApplyOptions, type Plan, type PlanOptions, type Rename } from './library/plans.js';
export { listRuns, resumeRun, undoRun, type RecoveryOptions, type RunSummary } from './library/runs.js';
export type { Progress } from './library/watch.js';
export type { Path } from './paths/bytes.js';
export { NpathsError, type ErrorCode, type NpathsErrorOptions, type Problem } from './paths/errors.js';
export type { PathList } from './paths/list.js';
