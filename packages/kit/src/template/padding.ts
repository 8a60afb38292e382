import { display } from '@npaths/core/internal';
import type { Definition, Read, Variable } from './context.js';

const MAX_WIDTH = 4096;

/** A variable whose format, if it is given one, is a width to fill with zeros. */
export function textVariable(read: Read, details?: Omit<Variable, 'read'>): Definition {
  return (format) => {
    if (format === undefined) return { ...details, read };
    const pad = padFilter(format);
    const readPadded: Read = (context) => {
      const value = read(context);
      return value === undefined ? undefined : pad(value);
    };
    return { ...details, read: readPadded, readUnpadded: read };
  };
}

export function padFilter(argument: string): (value: string) => string {
  const width = parseWidth(argument);
  return (value) => {
    const zeros = '0'.repeat(Math.max(0, width - [...value].length));
    if (zeros !== '' && !/^(?:[-+]?|[a-f]+)\d|^$/i.test(value))
      throw new Error(`${display(value)} is not a number to fill with zeros; to cut text short, use |slice:0:${width}`);
    return /^-\d/.test(value) ? `-${zeros}${value.slice(1)}` : zeros + value;
  };
}

export function parseWidth(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_WIDTH) return Number(text);
  throw new Error(`expected a width from 0 to ${MAX_WIDTH}, got ${display(text)}`);
}
