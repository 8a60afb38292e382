// Which files belong together for --pair, and their moves.
export { kindOf } from './kinds.js';
export { groupPairs, movePair, type Place } from './pair-moves.js';
export { Pairs } from './pairs.js';
export { watchParted } from './parted.js';
