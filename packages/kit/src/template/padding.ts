import { display } from '@npaths/core/internal/paths';
import type { Note } from './context.js';

const MAX_WIDTH = 4096;

export function parseWidth(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_WIDTH) return Number(text);
  throw new Error(`expected a width from 0 to ${MAX_WIDTH}, got ${display(text)}`);
}

export function padFilter(argument: string, note: Note): (value: string) => string {
  const width = parseWidth(argument);
  let isNoted = false;
  return (value) => {
    const zeros = '0'.repeat(Math.max(0, width - [...value].length));
    if (!isNoted && zeros !== '' && !/^[-+]?[\d.]*$/.test(value)) {
      isNoted = true;
      note(`${display(value)} is not a number, but is padded with zeros; to cut text short, use |slice:0:${width}`);
    }
    return /^-\d/.test(value) ? `-${zeros}${value.slice(1)}` : zeros + value;
  };
}
