import { isValue } from '../header/cell-kinds.js';
import { findComments, findTableStart, isCertainComment, readComment, type Comment } from '../header/comments.js';
import { isShapedLikeRows } from '../header/row-kinds.js';
import { detectDialect } from './detect-dialect.js';
import type { Dialect } from './dialect.js';
import { findHeader, type HeaderGuess } from '../header/find-header.js';
import { hasCrLineEnds } from '../text/line-ends.js';
import { isFilled, sampleRows, type SampleRow } from './sample.js';
import type { Text } from '../text/text.js';

/** How a table is written and where its header is, as far as its start shows. */
export interface Layout {
  readonly dialect: Dialect;
  /** Whether the first line is Excel's `sep=;`. */
  readonly declaresDelimiter: boolean;
  /** Which record, from 0, names the columns. */
  readonly namesAt: number;
  /** Whether `#` comments stand above those names. */
  readonly hasComments: boolean;
  /** The first text above those names that is no comment, if there is any. */
  readonly title: string | undefined;
  /** False if what was taken for a title could also be the start of the table. */
  readonly isHeaderCertain: boolean;
  /** The first rows, from the names on. */
  readonly rows: readonly SampleRow[];
}

export interface LayoutOptions {
  readonly delimiter?: string | undefined;
  readonly noQuotes?: boolean | undefined;
  /** For a caller who knows what the table should hold: the delimiter with the highest rating wins. */
  readonly rate?: (rows: readonly SampleRow[], delimiter: string) => number;
}

interface Candidate {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  readonly header: HeaderGuess;
  /** The comments above the rows. */
  readonly comments: readonly Comment[];
}

// Commas come last, so that they lose a tie: they also stand in decimals and in prose.
const DELIMITERS = ['\t', ';', '|', ','];
const DECLARATION = /^"?sep=([\t -!#-~])"?[\r\n]/i;
const TSV_NAME = /\.(tsv|tab)(\.\w+)?$/i;

/** The one place that decides how a table is read. */
export function detectLayout(text: Text, { delimiter, noQuotes = false, rate }: LayoutOptions = {}): Layout {
  const declared = declaredDelimiter(text);
  const endsAtCr = hasCrLineEnds(text);
  // The rows that such a caller rates may well start with `#`.
  const comments = rate ? [] : findComments(text, endsAtCr, Number(declared !== undefined));
  const body = comments.length === 0 ? text : { ...text, sample: text.sample.subarray(comments.at(-1)!.end) };
  const firstIndex = (comments.at(-1)?.index ?? -1) + 1;
  const readWith = (candidate: string): Candidate => {
    const dialect = detectDialect(body, candidate, endsAtCr, noQuotes);
    const rows = sampleRows(body, dialect, firstIndex).filter(({ index }) => index > 0 || declared === undefined);
    const header = findHeader(rows, candidate);
    const read = (comment: Comment): SampleRow => readComment(text, dialect, comment);
    const start = header.at > 0 ? [] : findTableStart(comments, read, rows);
    return { dialect, rows: [...start, ...rows], header, comments: comments.slice(0, comments.length - start.length) };
  };
  const known = delimiter ?? declared;
  const candidates = known ? [] : DELIMITERS.filter((candidate) => body.sample.includes(candidate)).map(readWith);
  const scores = candidates.map((one) => (rate ? rate(one.rows, one.dialect.delimiter) : score(one, candidates, text)));
  const best = Math.max(0, ...scores);
  // What does not split the header is only a character in a table of one column.
  const chosen =
    best > 0 ? candidates[scores.indexOf(best)]! : readWith(known ?? (TSV_NAME.test(text.path) ? '\t' : ','));
  return layoutOf(chosen, text, declared !== undefined);
}

function layoutOf({ dialect, rows, header, comments }: Candidate, text: Text, declaresDelimiter: boolean): Layout {
  const table = rows.slice(header.at);
  const below = table.slice(1).map(({ fields }) => fields);
  // Such a line is no comment for sure, so it is neither repeated nor dropped unasked.
  const possibleRow = comments
    .filter(({ isCertain }) => !isCertain)
    .map((comment) => readComment(text, dialect, comment).fields)
    .find((fields) => fields.length > 1 && isShapedLikeRows(fields, below));
  return {
    dialect: comments.length === 0 ? dialect : { ...dialect, commentLines: comments.at(-1)!.index + 1 },
    declaresDelimiter,
    namesAt: table[0]?.index ?? Number(declaresDelimiter),
    hasComments: comments.length > 0,
    title: (possibleRow ?? (header.at > 0 ? rows[0]!.fields : [])).find(isFilled),
    isHeaderCertain: header.isCertain && possibleRow === undefined,
    rows: table.filter((row, at) => at === 0 || !isLaterComment(row)),
  };
}

function isLaterComment({ fields }: SampleRow): boolean {
  return fields[0] !== '#' && isCertainComment(fields[0]!);
}

export function declaredDelimiter(text: Text): string | undefined {
  return DECLARATION.exec(text.decode(text.sample, 0, Math.min(32, text.sample.length)))?.[1];
}

/** Highest for a delimiter that splits the header and gives the rows its width. 0 for one that cannot be right. */
function score({ dialect, rows, header }: Candidate, all: readonly Candidate[], text: Text): number {
  const names = rows[header.at];
  if (names === undefined || names.fields.length < 2) return 0;
  if (header.at > 0 && all.some((other) => splitsFromFirstLine(other, names.index))) return 0;
  const width = names.fields.length;
  const table = rows.slice(header.at).filter((row) => row === names || !isLaterComment(row));
  const alike = table.filter(({ fields }) => fields.length === width).length;
  // A quote in the middle of a name is a sign of having cut in the wrong places.
  const hasStrayQuote = names.fields.some((field) => /[\t;|,]"/.test(field));
  // Values rarely hold a tab. Ties go to a tab, to a table with no title, to intact numbers, and to the wider one.
  const tabBonus = dialect.delimiter !== '\t' ? 0 : TSV_NAME.test(text.path) ? 1 : 0.02;
  const { fields: last } = table.at(-1)!;
  const ties = (header.at === 0 ? 0.01 : 0) + (last.every(isValue) ? 0.001 : 0) + width / 1e6;
  return (alike / table.length) * (hasStrayQuote ? 0.5 : 1) + tabBonus + ties;
}

/** Whether this reading needs no title: it splits the first line, the record at `index`, and most of the others. */
function splitsFromFirstLine({ rows, header }: Candidate, index: number): boolean {
  const split = rows.filter(({ fields }) => fields.length > 1);
  return (
    header.at === 0 &&
    split[0] === rows[0] &&
    split.some((row) => row.index === index) &&
    split.length > rows.length / 2
  );
}
