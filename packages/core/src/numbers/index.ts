// Internal: for the npaths commands only, and free to change in any release.
export { startOfWeekOne } from './date-fields.js';
export * from './date-guess.js';
export * from './date-layout.js';
export * from './digits.js';
export * from './duration.js';
export * from './name-date.js';
export * from './sequence.js';
