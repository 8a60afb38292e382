import { isDigit, MONTH_NAME, withoutHashes } from '@npaths/kit/numbers';
import { extensionStart, nameStart, type Path } from '@npaths/core/internal/paths';
import type { Cursor } from '../sequence/counter.js';
import type { Settings } from '../settings.js';

// A hyphen is a minus sign only at the start of a name, or after a dot or an underscore.
const NUMBER = /(?:(?<=^|[._/])-)?\d/g;
const NUMBER_OR_MONTH = new RegExp(`${NUMBER.source}|(?<![a-z])${MONTH_NAME}(?![a-z])`, 'gi');
const TOTAL_DIGITS = /(?<=\d[-_ .]?of[-_ .]?)\d+/gi;
const MAY_NEED_MASK = /\d[a-f]|of[-_ .]?\d/i;
const COMPRESSION = /\.(?:gz|bz2|xz|zst)$/i;

/** A cursor from which a path's counter is looked for: at its name, or with `start` 0 at its folders. */
export function cursorAt(path: Path, start: number = nameStart(path)): Cursor {
  const nameAt = nameStart(path);
  const countable = path.slice(0, nameAt + countableLength(path.slice(nameAt)));
  if (!MAY_NEED_MASK.test(countable)) return { path, text: countable, start };
  const text = withoutHashes(countable).replace(TOTAL_DIGITS, (digits) => '#'.repeat(digits.length));
  return { path, text, start };
}

/** Where the next number or date starts, from `from` on, or -1. */
export function nextStart(text: string, from: number, { layout, isPlain }: Settings): number {
  if (layout) {
    const match = layout.find(text.slice(from));
    return match ? from + match.start : -1;
  }
  if (isDigit(text.charCodeAt(from))) return from;
  const regex = isPlain ? NUMBER : NUMBER_OR_MONTH;
  regex.lastIndex = from;
  return regex.exec(text)?.index ?? -1;
}

export function digitsEnd(text: string, from: number): number {
  while (from < text.length && isDigit(text.charCodeAt(from))) from++;
  return from;
}

/** Where the part of a name that may hold its counter ends. One digit in an extension is none (`.mp4`), but two may be (`.z01`). */
function countableLength(name: Path): number {
  const start = extensionStart(name);
  const extension = name.slice(start);
  if (!/[a-z]/i.test(extension)) return name.length;
  return /\d\d/.test(extension) ? name.replace(COMPRESSION, '').length : start;
}
