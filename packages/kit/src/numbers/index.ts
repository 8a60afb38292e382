// Numbers and dates in names, sequences, sizes and durations.
export * from './date-fields.js';
export * from './date-guess.js';
export * from './date-layout.js';
export * from './digits.js';
export * from './duration.js';
export * from './name-date.js';
export * from './sequence.js';
export * from './size.js';
