import { unquotedDialect, type Dialect } from '../table/dialect.js';
import { Row } from '../table/row.js';
import { scanSample, usedWidth, type SampleRow } from '../table/sample.js';
import type { Text } from '../text/text.js';
import { isValue } from './cell-kinds.js';
import {
  COMPARED_ROWS,
  filledCount,
  headsNumbers,
  isLikeRows,
  isProse,
  mayBeData,
  splitAligned,
  type Cells,
} from './row-kinds.js';

/** A line that starts with `#`. */
export interface Comment {
  /** Counts lines from 0. */
  readonly index: number;
  /** Offsets in the sample. */
  readonly start: number;
  readonly end: number;
  /** False for one such as `#ff0000,red` or `#id,name`, which may also be a row or the header. */
  readonly isCertain: boolean;
}

// A spreadsheet quotes a comment that holds a comma.
const COMMENT = /^"?#/;
const CERTAIN_COMMENT = /^"?#(?:[ #!]|[\r\n]*$)/;
const OPEN_QUOTE = /(?:^|[\t;|,])"(?:[^"]|"")*$/;

/** The comments that a text starts with, after `firstLine` lines. They are lines, whatever quotes they hold. */
export function findComments(text: Text, hasCrLineEnds: boolean, firstLine: number): Comment[] {
  if (!text.sample.includes('#')) return [];
  const comments: Comment[] = [];
  let hasMore = false;
  scanSample(text, unquotedDialect('\t', hasCrLineEnds), ({ bytes, start, end }, index) => {
    if (index < firstLine) return true;
    const line = text.decode(bytes, start, end);
    const isCertain = isCertainComment(line);
    hasMore = !COMMENT.test(line) || ((!isCertain || line.startsWith('"')) && OPEN_QUOTE.test(line));
    if (!hasMore) comments.push({ index, start, end, isCertain });
    return !hasMore;
  });
  if (hasMore) return comments;
  // With nothing after them, the table is among these lines: a bare header, or rows that all start with `#`.
  return comments.slice(
    0,
    comments.findIndex(({ isCertain }) => !isCertain),
  );
}

export function isCertainComment(line: string): boolean {
  return CERTAIN_COMMENT.test(line);
}

export function readComment(text: Text, dialect: Dialect, { index, start, end }: Comment): SampleRow {
  const row = new Row(text, dialect);
  row.parse(text.sample, start, end);
  return { index, line: index + 1, fields: row.texts() };
}

/** The last comments, where they are in truth the start of the table: rows that start with `#`, and then a header. */
export function findTableStart(
  comments: readonly Comment[],
  read: (comment: Comment) => SampleRow,
  rows: readonly SampleRow[],
): SampleRow[] {
  const below = rows.slice(0, COMPARED_ROWS).map(({ fields }) => fields);
  const isWords = ({ fields }: SampleRow): boolean => fields.length === below[0]?.length && !fields.some(isValue);
  // Nothing tells `#f00,red` below `#hex,name` from a row such as `black,none`.
  if (comments.length > 1 && comments.every((one) => !one.isCertain && isWords(read(one))) && rows.every(isWords))
    return comments.map(read);
  const start: SampleRow[] = [];
  for (const comment of comments.toReversed()) {
    const row = read(comment);
    const [first = '', ...others] = row.fields;
    const cells = [first.replace(/^#+\s*/, ''), ...others];
    const isRow = cells.length === below[0]?.length && isLikeRows(cells, below);
    if (isRow ? comment.isCertain : !isHeader(row.fields, below)) break;
    start.push(row);
    if (!isRow) break;
  }
  return start.reverse();
}

/** Whether the last comment names the columns of these rows. */
function isHeader(names: Cells, [first, ...others]: readonly Cells[]): boolean {
  if (first === undefined) return false;
  if (names.length === 1 && splitAligned(first)) return countWords(names) === countWords(first);
  const isSentence = isCertainComment(names[0]!) && isProse(names);
  const hasWidth =
    usedWidth(names) === usedWidth(first) || (names.length === first.length && filledCount(names) > names.length / 2);
  const isList = filledCount(names) > 1 && !isProse(names) && !names[0]!.startsWith('##');
  if (mayBeData(first, others)) return hasWidth || isList;
  if (headsNumbers(first, others)) return false;
  // Only text follows, which could be names too.
  return hasWidth ? !isSentence : isList && names.length > first.length;
}

function countWords(row: Cells): number {
  return row.join().replace(/^#+/, '').trim().split(/\s+/).length;
}
