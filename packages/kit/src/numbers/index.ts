// Numbers and dates in names, sequences, sizes and durations.
export { SHORTEST_MONTH, startOfWeekOne } from './date-fields.js';
export { guessDateFormats, guessTimeFormat, layoutOf, matchAt } from './date-guess.js';
export { DateLayout, MONTH_NAME, type DateMatch, type DateUnit } from './date-layout.js';
export {
  countableLength,
  isDigit,
  isPadded,
  lastNumber,
  matchedNumber,
  padNumber,
  withoutHashes,
  type NumberedName,
} from './digits.js';
export { DAY_MS, formatDuration, HOUR_MS, MINUTE_MS, parseDuration, SECOND_MS, WEEK_MS } from './duration.js';
export { nameDateReader, type NameDate } from './name-date.js';
export { Padding, sequenceKey } from './sequence.js';
export { formatBytes } from './size.js';
