import { checkMemorySoFar, isDigit, type Path } from '@npaths/core/internal';
import { MONTH_NAME, withoutHashes } from '@npaths/kit/numbers';
import type { Settings } from '../settings.js';
import type { Family } from './family.js';

/** A path of the list, and how far it has been read. */
export interface ListedName {
  readonly path: Path;
  /** The path without its compression suffix, and with `#` over digits that cannot be a counter. */
  readonly text: string;
  start: number;
  /** Whether the list has only an unfinished file for this path. */
  readonly isUnfinished: boolean;
  /** If set, this stands for all paths of the family, and is the lowest of them. */
  readonly family: Family | undefined;
}

// A hyphen is a minus sign only at the start of a name, or after a dot or an underscore.
const NUMBER = /(?:(?<=^|[._/])-)?\d/g;
const NUMBER_OR_MONTH = new RegExp(`${NUMBER.source}|(?<![a-z])${MONTH_NAME}(?![a-z])`, 'gi');
const MAX_NUMBERS = 40;
// The total in 3-of-8, and the digit in a file type such as .mp4, .m4a or .7z. Those of .z01 and .part1 do count.
const NO_COUNTER = /(?<=\d[-_ .]?)of[-_ .]?\d+|\.(?:[a-z]{2}\d|[a-z]{0,3}\d[a-z]{1,3})$/gi;
const COMPRESSION = /\.(?:gz|bz2|xz|zst|lz4|lzma|lzo|lz|br|z|(?<=\.[a-z]{2,5}\.)zip)$/i;
const UNFINISHED =
  /\.(?:part|crdownload|download|filepart)$|(?:\.(?:te?mp|partial|incomplete|failed)|(?<=\d)[-_](?:tmp|incomplete|failed))(?=(?:\.[a-z]\w*)*$)/i;
// In lower case and after a word, it may be the end of a title.
const FAILED = /[-_ ]FAILED(?=(?:\.[a-z]\w*)*$)/;

export function listedName(path: Path, start: number, isUnfinished: boolean = false, family?: Family): ListedName {
  let text = withoutCompression(path);
  if (/\d[a-f]/i.test(text)) text = withoutHashes(text);
  text = text.replace(NO_COUNTER, (part) => part.replace(/\d/g, '#'));
  // Each number costs a pass over the list, and a path with so many is an ID.
  if (text.length > 2 * MAX_NUMBERS && text.replace(/\d+/g, '0').split(NUMBER_OR_MONTH).length > MAX_NUMBERS) text = '';
  return { path, text, start, isUnfinished, family };
}

export function movedTo({ path, text, isUnfinished, family }: ListedName, start: number): ListedName {
  return { path, text, start, isUnfinished, family };
}

/** The names that one stands for. */
export function unpacked<T extends ListedName>(name: T): T[] {
  const { family } = name;
  if (family === undefined) return [name];
  checkMemorySoFar(family.values.length, family.values.length * name.path.length, 'planned');
  return Array.from(family.values, (value) => withPath(name, family.pathOf(value)));
}

/** Another path that agrees with this one as far as it has been read. */
export function withPath<T extends ListedName>(name: T, path: Path): T {
  return { ...name, ...listedName(path, name.start) };
}

export function withoutCompression(path: Path): Path {
  return path.replace(COMPRESSION, '');
}

/** The path that an unfinished download or a failed job was to have. Any other path is returned as it is. */
export function finishedPath(path: Path): Path {
  return path.replace(UNFINISHED, '').replace(FAILED, '');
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
