import type { Path } from '@npaths/core/internal';
import { hasCrLineEnds, type Text } from '../text/text.js';
import { detectDialect, scanSample } from './detect-dialect.js';
import { unquotedDialect, type Dialect } from './dialect.js';

/** How a table is written, as far as its start shows. */
export interface Layout {
  readonly dialect: Dialect;
  /** Whether the first line is Excel's `sep=;`. */
  readonly declaresDelimiter: boolean;
  /** The first records that are not blank. Of the comments above them, only the last is here. */
  readonly rows: readonly SampleRow[];
}

export interface SampleRow {
  /** Counts records from 0, blank ones too. */
  readonly index: number;
  readonly line: number;
  readonly fields: readonly string[];
}

export interface LayoutOptions {
  readonly delimiter?: string | undefined;
  readonly noQuotes?: boolean | undefined;
  /** For a caller who knows what the table should hold: the delimiter with the highest rating wins. */
  readonly rate?: (rows: readonly SampleRow[], delimiter: string) => number;
}

// Commas come last, so that they lose a tie: they also stand in decimals and in prose.
const DELIMITERS = ['\t', ';', '|', ','];
const DECLARATION = /^"?sep=([\t -!#-~])"?[\r\n]/i;
const TABLE_NAME = /\.[ct]sv(\.(gz|xz|zst|bz2))?$/i;
const TSV_NAME = /\.(tsv|tab)(\.\w+)?$/i;
const COMMENT = /^#(?:[ #!]|[\r\n]*$)/;
const SAMPLED_ROWS = 100;
/** A list of settings above a table can be long, so more rows of one or two cells are read. */
const SAMPLED_NARROW_ROWS = 2000;

/** The one place that decides the delimiter, the quoting and the line ends of a table. */
export function detectLayout(text: Text, { delimiter, noQuotes = false, rate }: LayoutOptions = {}): Layout {
  const declared = DECLARATION.exec(text.sample.toString('latin1', 0, 32).replaceAll('\0', ''))?.[1];
  const endsAtCr = hasCrLineEnds(text);
  // The rows that such a caller rates may well start with `#`.
  const comments = rate ? NO_COMMENTS : findComments(text, endsAtCr, Number(declared !== undefined));
  const body = comments.count === 0 ? text : { ...text, sample: text.sample.subarray(comments.end) };
  const readWith = (candidate: string): Layout => {
    const dialect = detectDialect(body, candidate, endsAtCr, noQuotes);
    const rows = sampleRows(body, dialect, comments.count).filter(({ index }) => index > 0 || declared === undefined);
    dialect.isSpaced = dialect.opensAfterSpaces && isSpaced(rows);
    if (comments.count > 0)
      rows.unshift(...sampleRows({ ...text, sample: comments.last }, dialect, comments.count - 1));
    dialect.commentLines = comments.count;
    return { dialect, declaresDelimiter: declared !== undefined, rows };
  };
  const known = delimiter ?? declared;
  const candidates = known ? [] : DELIMITERS.filter((candidate) => body.sample.includes(candidate)).map(readWith);
  const scores = candidates.map((one) => (rate ? rate(one.rows, one.dialect.delimiter) : score(one, text.path)));
  const best = Math.max(0, ...scores);
  return best > 0 ? candidates[scores.indexOf(best)]! : readWith(known ?? (TSV_NAME.test(text.path) ? '\t' : ','));
}

/** Whether a file is a table by its name, with no option that says so. */
export function hasTableName(path: Path): boolean {
  return TABLE_NAME.test(path);
}

/** `#ff0000,red` and `#id,name` are no comments, as they may be a row or the header. Nor is `#,name`. */
export function isComment(fields: readonly string[]): boolean {
  return COMMENT.test(fields[0]!) && (fields[0] !== '#' || filledCount(fields) === 1);
}

export function isFilled(field: string): boolean {
  return field.trim() !== '';
}

export function filledCount(fields: readonly string[]): number {
  return fields.reduce((count, field) => count + Number(isFilled(field)), 0);
}

/** The number of fields without the empty ones at the end. */
export function usedWidth(fields: readonly string[]): number {
  return fields.findLastIndex(isFilled) + 1;
}

const NO_COMMENTS = { count: 0, end: 0, last: Buffer.alloc(0) as Buffer };

/** The lines up to the last comment at the top. They are lines, whatever quotes they hold. */
function findComments(text: Text, endsAtCr: boolean, firstLine: number): typeof NO_COMMENTS {
  let comments = NO_COMMENTS;
  if (!text.sample.includes('#')) return comments;
  scanSample(text, unquotedDialect('\t', endsAtCr), ({ bytes, start, end }, index) => {
    const line = text.decode(bytes, start, end);
    if (COMMENT.test(line)) comments = { count: index + 1, end, last: bytes.subarray(start, end) };
    return index < firstLine || line.startsWith('#');
  });
  return comments;
}

/** `linesAbove` precede the text in its file. */
function sampleRows(text: Text, dialect: Dialect, linesAbove: number): SampleRow[] {
  const rows: SampleRow[] = [];
  let wideRows = 0;
  scanSample(text, dialect, (row, index) => {
    const fields = row.texts();
    rows.push({ index: linesAbove + index, line: linesAbove + row.line, fields });
    // A table's first cells are often numbers, which a setting's name is not.
    if (filledCount(fields) > 2 || /^\W?\d/.test(fields[0]!)) wideRows++;
    return wideRows < SAMPLED_ROWS && rows.length < SAMPLED_NARROW_ROWS;
  });
  return rows;
}

/** Whether it is typed as `a, b, c`. */
function isSpaced(rows: readonly SampleRow[]): boolean {
  const split = rows.map(({ fields }) => fields.slice(1).filter(Boolean)).filter(({ length }) => length > 0);
  const spaced = split.filter((fields) => fields.every((field) => field.startsWith(' ')));
  return spaced.length > 0 && spaced.length >= split.length / 2;
}

/** Highest for a delimiter that splits most rows, and gives them one width. 0 if the table has one column by it. */
function score({ dialect, rows: all }: Layout, path: Path): number {
  const rows = all.map(({ fields }) => fields).filter((fields, at) => !isComment(fields) || at === all.length - 1);
  const split = rows.filter(({ length }) => length > 1);
  if (split.length <= (rows.length - rows.indexOf(split[0]!)) / 2) return 0;
  const alike = rows.filter(
    ({ length }, at) => length > 1 && [rows[at - 1]?.length, rows[at + 1]?.length].includes(length),
  );
  // A quote in the middle of a field is a sign of having cut in the wrong places.
  const hasStrayQuote = split[0]!.some((field) => /[\t;|,]"/.test(field));
  // Ties go to a tab, which values rarely hold, then to the delimiter of the first line, and then to the wider table.
  const isTab = dialect.delimiter === '\t';
  const tie =
    (isTab ? 0.5 : 0) + (rows[0]!.length > 1 ? 0.25 : 0) + (dialect.delimiter === ',' ? 0 : split[0]!.length / 1e6);
  const fit = (split.length + alike.length + tie) / rows.length;
  return fit * (hasStrayQuote ? 0.5 : 1) + (isTab && TSV_NAME.test(path) ? 2 : 0);
}
