import {
  checkTitle,
  Row,
  declaredDelimiter,
  detectLayout,
  hasCrLineEnds,
  isFilled,
  readHeaderRecords,
  readTable,
  Records,
  unquotedDialect,
  usedWidth,
  withoutLineEnd,
  type Dialect,
  type Layout,
  type SampleRow,
} from '@npaths/content';
import { toBytes } from '@npaths/core/internal/paths';
import type { Member } from './member-files.js';
import type { Reader } from './reader.js';
import type { MemberText } from './transcode.js';

/** A member whose header has been read. */
export interface MemberLines {
  readonly text: MemberText;
  readonly records: Records;
  /** The header's records, without a title that is to be skipped. */
  readonly header: readonly Buffer[];
  close(): void;
}

export interface MemberTable extends MemberLines {
  readonly dialect: Dialect;
  /** Nothing if there is no header. */
  readonly names: readonly string[] | undefined;
  /** Which of the header's records has the names. */
  readonly namesAt: number;
  /** Whether every name is quoted, as by programs that quote all text. */
  readonly quotesAll: boolean;
  /** The number of columns, which is 0 for a file that is empty. */
  readonly width: number;
}

export interface CsvTable extends MemberTable {
  readonly declaresDelimiter: boolean;
  /** The first rows, the header's too. */
  readonly sample: readonly SampleRow[];
  readonly layout: Layout;
  /** The comments in `header`, as one text to compare. */
  readonly comments: string;
}

export async function openCsv(member: Member, reader: Reader): Promise<CsvTable> {
  const { headerLines, skipsTitle } = reader.settings;
  const text = await reader.open(member);
  const { layout, records, header, names, namesAt } = await readTable(text, reader.settings, (message) =>
    reader.warnOnce(text.path, message),
  );
  const { dialect, declaresDelimiter, rows } = layout;
  const keepsComments = layout.hasComments && headerLines === undefined && !skipsTitle;
  const isKept = (index: number): boolean => keepsComments || index === namesAt || (index === 0 && declaresDelimiter);
  const kept = headerLines === undefined ? header.filter((_, index) => isKept(index)) : header;
  const isEmpty = names ? !names.some(isFilled) : rows.length === 0;
  return {
    text,
    records,
    dialect,
    declaresDelimiter,
    names,
    header: kept,
    quotesAll:
      names !== undefined &&
      !isEmpty &&
      header[namesAt]!.includes('"') &&
      isAllQuoted(parseRecord(text, dialect, header[namesAt]!)),
    namesAt: headerLines === undefined ? kept.length - 1 : namesAt,
    width: isEmpty
      ? 0
      : (names?.length ?? Math.max(rows[0]!.fields.length, ...rows.map(({ fields }) => usedWidth(fields)))),
    sample: rows,
    layout,
    comments: keepsComments
      ? header
          .slice(Number(declaresDelimiter), namesAt)
          .map((record) => withoutLineEnd(text.decode(record)))
          .join('\n')
      : '',
    close: () => text.close(),
  };
}

/** Lines, of which the first `headerLines` are the header. */
export async function openLines(member: Member, reader: Reader, headerLines: number): Promise<MemberLines> {
  const text = await reader.open(member);
  return readLineHeader(text, new Records(text), countSkipped(text, reader), headerLines);
}

/** Lines whose fields are split at tabs if the header, or else the first line, has one, and otherwise at blanks. */
export async function openFields(member: Member, reader: Reader, headerLines: number): Promise<MemberTable> {
  const text = await reader.open(member);
  const skipped = countSkipped(text, reader);
  const endsAtCr = hasCrLineEnds(text);
  const start = text.decode(text.sample).split(endsAtCr ? /\r\n?|\n/ : '\n');
  const firstLine =
    (headerLines > 0 ? start[skipped + headerSize(text, skipped, headerLines) - 1] : start.find(isFilled)) ?? '';
  const delimiter = reader.settings.delimiter ?? (firstLine.includes('\t') ? '\t' : ' ');
  const dialect = { ...unquotedDialect(delimiter, endsAtCr), splitsAtBlanks: delimiter === ' ' };
  const lines = await readLineHeader(text, new Records(text, dialect), skipped, headerLines);
  const first = parseRecord(text, dialect, lines.header.at(-1) ?? toBytes(firstLine));
  const width = first.isBlank() ? 0 : first.count;
  return {
    ...lines,
    quotesAll: false,
    dialect,
    names: headerLines > 0 ? first.texts() : undefined,
    namesAt: lines.header.length - 1,
    width,
  };
}

export function parseRecord(text: MemberText, dialect: Dialect, record: Buffer): Row {
  const row = new Row(text, dialect);
  row.parse(record, 0, record.length);
  return row;
}

function isAllQuoted(row: Row): boolean {
  return row.texts().every((name, index) => name === '' || row.isQuoted(index));
}

/** The lines above the header that `--skip-title` drops. */
function countSkipped(text: MemberText, { settings: { delimiter, skipsTitle } }: Reader): number {
  if (!skipsTitle) return 0;
  const layout = detectLayout(text, { delimiter });
  checkTitle(text, layout, true);
  return layout.rows[0] ? layout.rows[0].line - 1 : layout.namesAt;
}

async function readLineHeader(
  text: MemberText,
  records: Records,
  skipped: number,
  count: number,
): Promise<MemberLines> {
  await readHeaderRecords(records, skipped);
  const header = await readHeaderRecords(records, headerSize(text, skipped, count));
  return { text, records, header, close: () => text.close() };
}

/** Excel's `sep=;` line goes with the header. */
function headerSize(text: MemberText, skipped: number, count: number): number {
  return count + Number(count === 1 && skipped === 0 && declaredDelimiter(text) !== undefined);
}
