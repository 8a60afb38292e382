// The files that move together: a photo with its raw file and sidecars, and any file with its `._` file.
export { findMembers } from './find.js';
export { isPhotoOrVideo, isSidecar, isSubtitle, kindOf } from './kinds.js';
export { groupByLeader, moveUnit, type UnitRule } from './moves.js';
export { isPlain, joinPairs, joinSidecars, splitUnit, unitOf, unitsIn, withoutAppleDoubles } from './units.js';
