// The files that an option names, and that are held in memory: --map, --names, --rules and the filter lookup.
import { checkMemoryForFile, pathError, STDIN, unwatched, type Path, type Watcher } from '@npaths/core/internal';
import type { Layout } from './layout.js';
import { Records } from './records.js';
import type { Row } from './row.js';
import { openText, type Text } from '../text/text.js';
import { FileBlocks, mapBlocks, NO_BYTES, withBlocks } from '../read/blocks.js';

export interface OptionFile {
  /** `-` is stdin. */
  readonly path: Path;
  /** The option, for messages. */
  readonly option: string;
  readonly encoding: string | undefined;
  readonly watcher?: Watcher;
}

const MAX_BYTES = 256 * 2 ** 20;
const ROWS_PER_CHECK = 1024;

/** The file may be an endless pipe, so reading stops as soon as it is past the limit, or would not fit. */
export async function withOptionFile<T>(
  { path, option, encoding, watcher = unwatched }: OptionFile,
  holds: 'table' | undefined,
  use: (text: Text) => Promise<T>,
): Promise<T> {
  const meter = { watcher, done: 0, total: 0 };
  const file = path === '-' ? new FileBlocks(STDIN, 'stdin', meter) : FileBlocks.open(path, meter);
  const text = await openText(file, path, option, encoding, { holds });
  let length = 0;
  const limited = mapBlocks(text, (block = NO_BYTES) => {
    length += block.length;
    if (length > MAX_BYTES) throw pathError(path, `is too large (the limit is ${MAX_BYTES / 2 ** 20} MiB)`);
    checkMemoryForFile(path, 0, length);
    return block;
  });
  return withBlocks({ ...text, ...limited }, use);
}

/** Visits the lines that are not blank. A list that has a NUL is cut at those instead, and its bytes stay as they are. */
export async function forEachLine(
  file: OptionFile,
  visit: (line: string, number: number, isExact: boolean) => void,
): Promise<void> {
  const content = await withOptionFile(file, undefined, async (text) => {
    const pieces: Buffer[] = [];
    for (let block = await text.read(); block; block = await text.read()) pieces.push(Buffer.from(block));
    return text.decode(Buffer.concat(pieces));
  });
  const isExact = content.includes('\0');
  if (isExact && !content.endsWith('\0'))
    throw pathError(file.path, 'has NULs, but does not end in one; if it is UTF-16, give --encoding utf-16le');
  if (!isExact) refuseUnlessUnicode(content, file.path);
  let [count, number, at] = [0, 1, 0];
  // DOS ends a text with Ctrl-Z.
  for (const { 0: line, index } of content.matchAll(isExact ? /[^\0]+/g : /[^\r\n\x1a]+/g)) {
    for (; at < index; at++) if (content[at] === '\n' || (content[at] === '\r' && content[at + 1] !== '\n')) number++;
    if (!isExact && line.trim() === '') continue;
    if (++count % ROWS_PER_CHECK === 0) checkMemoryForFile(file.path, count, content.length);
    visit(line, number, isExact);
  }
}

/** Visits the rows that are not blank, with their numbers as a spreadsheet shows them. */
export async function forEachFilledRow(
  text: Text,
  { dialect, declaresDelimiter }: Layout,
  visit: (row: Row, number: number) => void,
): Promise<void> {
  let [number, count, length] = [0, 0, 0];
  await new Records(text, dialect).forEachRow((row) => {
    if (++number === Number(declaresDelimiter) || row.isBlank()) return;
    // Each cell becomes a string, which takes more than its characters.
    length += row.end - row.start + 12 * row.count;
    if (++count % ROWS_PER_CHECK === 0) checkMemoryForFile(text.path, count, length);
    visit(row, number);
  });
}

/** Text in a code page would match no name that has an accent, and would give names that no program can show. */
export function refuseUnlessUnicode(text: string, path: Path): void {
  if (!text.isWellFormed())
    throw pathError(path, 'is not UTF-8; name its code page, as in --encoding windows-1252, or save it as UTF-8');
}
