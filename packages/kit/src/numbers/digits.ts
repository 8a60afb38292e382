import { extensionStart, isDigit, type Path } from '@npaths/core/internal';

/** A name cut around its number. */
export interface NumberedName {
  readonly head: Path;
  readonly digits: string;
  readonly tail: Path;
}

const LETTER = /[a-z]/i;
const HEX_WORD = /(?<![\da-z])(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|[\da-f]{7,})(?![\da-z])/gi;

/** Where the part of a name that may hold its number ends: before an extension with a letter, such as `.mp4`. */
export function countableLength(name: Path): number {
  const start = extensionStart(name);
  return LETTER.test(name.slice(start)) ? start : name.length;
}

/** The last run of digits before `end`. */
export function lastNumber(name: Path, end: number = countableLength(name)): NumberedName | undefined {
  while (end > 0 && !isDigit(name.charCodeAt(end - 1))) end--;
  let start = end;
  while (start > 0 && isDigit(name.charCodeAt(start - 1))) start--;
  return start === end ? undefined : cutAround(name, start, end);
}

/** Group 1 of a regex that has the `d` flag, whatever text it holds. */
export function matchedNumber(name: Path, regex: RegExp): NumberedName | undefined {
  const span = regex.exec(name)?.indices?.[1];
  return span && cutAround(name, span[0], span[1]);
}

function cutAround(name: Path, start: number, end: number): NumberedName {
  return { head: name.slice(0, start), digits: name.slice(start, end), tail: name.slice(end) };
}

/** Only a leading zero shows padding, and `0` alone has none. */
export function isPadded(digits: string): boolean {
  const first = digits.charCodeAt(0) === 0x2d ? 1 : 0;
  return digits.charCodeAt(first) === 0x30 && digits.length > first + 1;
}

/** A minus sign counts in the width. */
export function padNumber(value: bigint | number, width: number): string {
  return value < 0 ? `-${String(-value).padStart(width - 1, '0')}` : String(value).padStart(width, '0');
}

/** Blanks out hashes and UUIDs, whose digits are no numbers. The length stays the same. */
export function withoutHashes(text: string): string {
  return text.replace(HEX_WORD, (word) =>
    word.includes('-') || (word.match(/\d[a-f]|[a-f]\d/gi)?.length ?? 0) >= 3 ? '#'.repeat(word.length) : word,
  );
}
