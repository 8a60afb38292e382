// The public interface of @npaths/core. What is exported here keeps working in every later release.
export { fromBytes, toBytes, type Path } from './paths/bytes.js';
export { NpathsError, type ErrorCode, type NpathsErrorOptions, type Problem } from './paths/errors.js';
export { parseList, type PathList } from './paths/list.js';
export { quoteForShell } from './paths/quote.js';
export { applyPlan, planMoves, resumeRun, undoRun, type Plan, type Rename } from './library/moves.js';
