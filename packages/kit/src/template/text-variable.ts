import type { Definition, Read, Variable } from './context.js';
import { padFilter } from './padding.js';

/** A variable whose format, if it is given one, is a width to fill with zeros. */
export function textVariable(read: Read, details?: Omit<Variable, 'read'>): Definition {
  return (format, { note }) => {
    if (format === undefined) return { ...details, read };
    const pad = padFilter(format, note);
    const readPadded: Read = (context) => {
      const value = read(context);
      return value === undefined ? undefined : pad(value);
    };
    return { ...details, read: readPadded, readUnpadded: read };
  };
}
