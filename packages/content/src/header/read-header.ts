import { pathError, shown } from '@npaths/core/internal/paths';
import { findDoubt } from './doubts.js';
import { detectLayout, type Layout, type LayoutOptions } from '../table/layout.js';
import { Records } from '../text/records.js';
import { MAX_RECORD_BYTES } from '../text/sample-size.js';
import { Row } from '../table/row.js';
import type { Text } from '../text/text.js';

/** A table whose header has been read. */
export interface Table {
  readonly layout: Layout;
  readonly records: Records;
  /** Every record up to the names, and any more that `headerLines` asks for. A `sep=` line always counts. */
  readonly header: Buffer[];
  /** Nothing without a header, and empty for an empty file. */
  readonly names: string[] | undefined;
  /** Which of the header's records has the names. */
  readonly namesAt: number;
}

export interface TableOptions extends LayoutOptions {
  /** How many records the header has. If this is not given, the header is found. */
  readonly headerLines?: number | undefined;
  /** Whether a title is accepted. Leave it out in a command that has no --skip-title. */
  readonly skipsTitle?: boolean;
}

export async function readTable(text: Text, options: TableOptions, warn: (message: string) => void): Promise<Table> {
  const { headerLines, skipsTitle } = options;
  const layout = detectLayout(text, options);
  if (headerLines === undefined) checkTitle(text, layout, skipsTitle);
  const records = new Records(text, layout.dialect, warn);
  if (headerLines === 0) {
    const header = await readHeaderRecords(records, Number(layout.declaresDelimiter));
    return { layout, records, header, names: undefined, namesAt: header.length };
  }
  const { header, names, namesAt } = await readTableHeader(records, layout, headerLines);
  return { layout, records, header, names, namesAt };
}

/** Refuses a title, unless it is to be skipped and is certain to be no part of the table. */
export function checkTitle(text: Text, layout: Layout, skipsTitle: boolean | undefined): void {
  if (layout.title === undefined || (skipsTitle && layout.isHeaderCertain)) return;
  const refusal = skipsTitle ? '; --skip-title will not drop what may be rows of the table' : '';
  const offer = skipsTitle === false && layout.isHeaderCertain ? ', or drop it with --skip-title' : '';
  throw pathError(text.path, describeTitle(layout) + refusal + offer);
}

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

/** For modes that take the first line as the header, whatever it holds: what speaks against that. */
export function doubtFirstLine(text: Text): string | undefined {
  const layout = detectLayout(text);
  const { namesAt, hasComments, rows } = layout;
  const isTable = rows.every(({ fields }) => fields.length > 1);
  const isRow = findDoubt(layout)?.kind === 'no header';
  if (namesAt === 0)
    return isTable && isRow
      ? 'line 1 looks like a row, not a header; if it is the header, use --header-lines 1'
      : undefined;
  // Prose may start with `#` too, and comments above bare rows are all the header that there is.
  return !hasComments || (isTable && !isRow) ? describeTitle(layout) : undefined;
}

/** Reads `lines` records if that is given, and else all up to the column names. */
async function readTableHeader(
  records: Records,
  layout: Layout,
  lines: number | undefined,
): Promise<{ header: Buffer[]; names: string[]; namesAt: number }> {
  const count = lines === undefined ? layout.namesAt + 1 : Math.max(lines, layout.declaresDelimiter ? 2 : 1);
  const header = await readHeaderRecords(records, count);
  const from = Math.min(layout.namesAt, count - 1);
  const row = new Row(records.text, layout.dialect);
  const rows = header.slice(from).map((record) => {
    row.parse(record, 0, record.length);
    return row.count === 1 && row.raw(0) === '' ? [] : row.texts();
  });
  // Titles and merged cells above the names, or units below them, fill fewer cells than the names do.
  const filled = (fields: readonly string[]): number => fields.filter(Boolean).length;
  const lastBlank = rows.findLastIndex((fields, index) => filled(fields) === 0 && filled(rows[index + 1] ?? []) > 0);
  const last = rows.slice(lastBlank + 1);
  const names = last.reduce((best, fields) => (filled(fields) > filled(best) ? fields : best), last[0] ?? []);
  return { header, names, namesAt: from + Math.max(0, rows.indexOf(names)) };
}

/** Says that the first record is probably not the header, and how to say which is. */
function describeTitle({ title, hasComments, namesAt }: Layout): string {
  const untitled = hasComments ? 'a comment' : 'a blank or sep= line';
  const above = title === undefined ? untitled : `${shown(title)}, which looks like a title,`;
  return `${above} stands above the header; use --header-lines ${namesAt + 1} (or --header-lines 1 if the first line is the header)`;
}
