import { nameDateReader } from '../numbers/name-date.js';
import { NpathsError, pathOf, shown } from '@npaths/core/internal/paths';
import { UnreadableValueError } from './alternatives.js';
import type { Scope } from './context.js';
import type { ReadMoment } from './dates.js';

/** `{namedate}`. If an earlier rule has taken the date out of the name, the old name is read. */
export function nameDateOf({ dateFormat }: Scope): ReadMoment {
  const read = nameDateReader(dateFormat);
  return ({ entry, name }) => {
    try {
      const date = read(name) ?? (name === entry.name ? undefined : read(entry.name));
      return date && { clock: date.wallTime, offset: date.offsetMinutes };
    } catch (error) {
      throw error instanceof NpathsError
        ? new UnreadableValueError(`${shown(pathOf(entry))}: ${error.message}`)
        : error;
    }
  };
}
