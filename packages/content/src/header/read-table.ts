import { pathError } from '@npaths/core/internal';
import { detectLayout, filledCount, hasTableName, type Layout, type LayoutOptions } from '../table/layout.js';
import { Records } from '../table/records.js';
import { parseRow } from '../table/row.js';
import { MAX_RECORD_BYTES, type Text } from '../text/text.js';
import { countHeaderRows, findTop, type Top } from './find-header.js';

/** A text whose top has been read. */
export interface Headed {
  /** What follows the top. */
  readonly records: Records;
  /** The records above the rows: a `sep=` line, any title, and the header. */
  readonly top: readonly Buffer[];
  /** How many of them come before the header. */
  readonly titleCount: number;
  /** Nothing if there is no header, or nothing below it. */
  readonly model?: TopModel | undefined;
}

/** How a file's top was read. Files that start with the same bytes are read alike, so that parts always merge back. */
export interface TopModel extends Top {
  readonly bytes: Buffer;
  /** Nothing for text that is no table. */
  readonly delimiter?: string;
}

export interface Table extends Headed, Layout {
  /** Nothing without a header. */
  readonly names: readonly string[] | undefined;
  /** Which record of the top has the names. */
  readonly namesAt: number;
  /** Whether the header is only a first row of words, above rows that look the same. */
  readonly isHeaderAssumed: boolean;
}

export interface TableOptions extends Omit<LayoutOptions, 'rate'> {
  /** How many records the top has. If this is not given, the top is found. */
  readonly headerLines?: number | undefined;
  /** The columns that the user has named. */
  readonly knownNames?: readonly string[] | undefined;
}

export async function readTable(text: Text, options: TableOptions, earlier?: TopModel): Promise<Table> {
  const model = earlier && startsAs(text, earlier) ? earlier : undefined;
  const layout = detectLayout(text, { delimiter: model?.delimiter ?? options.delimiter, noQuotes: options.noQuotes });
  const { dialect, declaresDelimiter } = layout;
  const { start, end, isAssumed = false, problem } = chooseTop(layout, options, model);
  if (problem) throw pathError(text.path, problem);
  const records = new Records(text, dialect);
  const top = await readRecords(records, Math.max(end, Number(declaresDelimiter)));
  // Group headings above the names, or units below them, fill fewer cells than the names do.
  const header = top.slice(start, end).map((record) => parseRow(text, dialect, record).texts());
  const names = header.reduce((best, row) => (filledCount(row) > filledCount(best) ? row : best), header[0] ?? []);
  const rows = layout.rows.filter(({ index }) => index >= end);
  const isModel = model === undefined && end > start && rows.length > 0;
  return {
    dialect,
    declaresDelimiter,
    rows,
    records,
    top,
    titleCount: Math.max(start, Number(declaresDelimiter)),
    names: end > start ? names : undefined,
    namesAt: start + Math.max(0, header.indexOf(names)),
    isHeaderAssumed: isAssumed,
    model: isModel ? { start, end, isAssumed, bytes: Buffer.concat(top), delimiter: dialect.delimiter } : model,
  };
}

/** For `--header`. The top of a table is found as always, and other text has its first line as the header. */
export async function readHeaded(text: Text, options: TableOptions, earlier?: TopModel): Promise<Headed> {
  const { headerLines: end = 1 } = options;
  const isTable =
    earlier && startsAs(text, earlier)
      ? earlier.delimiter !== undefined
      : hasTableName(text.path) || (options.headerLines === undefined && isRegular(detectLayout(text, options)));
  if (isTable) return readTable(text, options, earlier);
  const records = new Records(text);
  const top = await readRecords(records, end);
  const bytes = Buffer.concat(top);
  return {
    records,
    top,
    titleCount: 0,
    model: bytes.length < text.sample.length ? { start: 0, end, bytes } : undefined,
  };
}

/** Up to `count` records, with their line ends. */
export async function readRecords(records: Records, count: number): Promise<Buffer[]> {
  const read: Buffer[] = [];
  for (let length = 0; read.length < count;) {
    const record = await records.next();
    if (record === undefined) break;
    read.push(record);
    if ((length += record.length) > MAX_RECORD_BYTES)
      throw pathError(records.text.path, 'the header is over the limit of 16 MiB');
  }
  return read;
}

function chooseTop({ rows, declaresDelimiter }: Layout, options: TableOptions, model: Top | undefined): Top {
  const { headerLines, knownNames } = options;
  if (headerLines === 0) return { start: 0, end: 0 };
  if (headerLines === undefined) {
    const at = rows.findIndex(({ index }) => index + 1 === model?.end);
    return at === -1 || countHeaderRows(rows, at) > 1 ? findTop(rows, knownNames) : model!;
  }
  const end = Math.max(headerLines, declaresDelimiter ? 2 : 1);
  return model ?? { start: Math.min(findTop(rows, knownNames).start, end - 1), end };
}

function startsAs({ sample }: Text, { bytes }: TopModel): boolean {
  return bytes.equals(sample.subarray(0, bytes.length));
}

/** Whether most rows have one width. A line of prose with a comma, below a heading, makes no table. */
function isRegular({ rows, dialect, declaresDelimiter }: Layout): boolean {
  const widths = rows.slice(rows.length >> 1).map(({ fields }) => fields.length);
  const width = widths[0] ?? 0;
  if (width < 2 || (dialect.isSpaced && rows[0]!.fields.length === 1)) return declaresDelimiter;
  return widths.filter((other) => other === width).length >= 0.8 * widths.length;
}
