import type { Path } from '../../paths/bytes.js';
import { pathError, shown, type NpathsError } from '../../paths/errors.js';
import { display } from '../../paths/quote.js';
import { splitFields } from './csv.js';
import { detectLayout, type Layout } from './layout.js';
import { MAX_RECORD_BYTES, withoutLineEnd, type Records } from './records.js';
import type { Text } from './text.js';

const LISTED_COLUMNS = 30;

/** Up to `count` records, with their line ends. */
export async function readHeaderRecords(records: Records, count: number): Promise<Buffer[]> {
  const header: Buffer[] = [];
  for (let length = 0; header.length < count;) {
    const record = await records.next();
    if (record === undefined) break;
    header.push(record);
    if ((length += record.length) > MAX_RECORD_BYTES)
      throw pathError(records.text.path, 'the header is over the limit of 16 MiB');
  }
  return header;
}

/** Reads a table's header: `lines` records if that is given, and else all up to the column names. */
export async function readTableHeader(
  records: Records,
  layout: Layout,
  lines?: number,
): Promise<{ header: Buffer[]; names: string[] }> {
  const count = lines === undefined ? layout.namesAt + 1 : Math.max(lines, layout.declaresDelimiter ? 2 : 1);
  const header = await readHeaderRecords(records, count);
  const rows = header.slice(Math.min(layout.namesAt, count - 1)).map((record) => {
    const text = withoutLineEnd(records.text.decode(record));
    return text === '' ? [] : splitFields(text, layout.delimiter);
  });
  // Merged cells above the names, or units below them, leave more cells empty than the names do.
  const filled = (row: readonly string[]): number => row.filter(Boolean).length;
  const [first = []] = rows;
  return {
    header,
    names: first.includes('') ? rows.reduce((best, row) => (filled(row) > filled(best) ? row : best)) : first,
  };
}

/** Says that the first record is probably not the header, and how to say which is. */
export function describeTitle({ title, namesAt }: Layout): string {
  const above = title === undefined ? 'a blank or sep= line' : `${shown(title)}, which looks like a title,`;
  return `${above} stands above the header; use --header-lines ${namesAt + 1} (or --header-lines 1 if the first line is the header)`;
}

/** For modes that take the first line as the header, whatever it holds. Returns whether it warned. */
export function warnOfTitle(text: Text, warn: (message: string) => void): boolean {
  const layout = detectLayout(text);
  if (layout.namesAt > 0) warn(describeTitle(layout));
  return layout.namesAt > 0;
}

/** How names are compared when no exact match is found. */
export function looseName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

/** The index of the column that the user means. A name wins over a number. */
export function findColumn(names: readonly string[], wanted: string, path: Path, hint: string = ''): number {
  const indexes = (fits: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (fits(name) ? index : []));
  const exact = indexes((name) => name === wanted);
  const found = exact.length > 0 ? exact : indexes((name) => looseName(name) === looseName(wanted));
  if (found.length === 1) return found[0]!;
  if (found.length > 1)
    throw pathError(path, `${found.length} columns are named ${display(wanted)}; give the column's number`);
  if (isColumnNumber(wanted) && Number(wanted) <= names.length) return Number(wanted) - 1;
  throw unknownColumn(names, wanted, path, hint);
}

export function isColumnNumber(text: string): boolean {
  return /^[1-9]\d*$/.test(text);
}

export function listColumns(names: readonly string[]): string {
  return names.slice(0, LISTED_COLUMNS).map(shown).join(', ') + (names.length > LISTED_COLUMNS ? ', ...' : '');
}

export function encodingHint(names: readonly string[]): string {
  return names.every((name) => name.isWellFormed())
    ? ''
    : '; the file is not UTF-8, so name its code page with --encoding';
}

function unknownColumn(names: readonly string[], wanted: string, path: Path, hint: string): NpathsError {
  const twoRows = names.includes('') ? '; if the header has two rows, give --header-lines 2' : '';
  return pathError(
    path,
    `has no column ${display(wanted)}; its columns are ${listColumns(names)}${encodingHint(names)}${hint || twoRows}`,
  );
}
