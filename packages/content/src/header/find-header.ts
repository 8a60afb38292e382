// Decides what stands at the top of a table. It asks three questions in turn: where the title ends, whether the row
// after it names the columns, and whether units follow. Where an answer is not clear, the result has a `problem`.
import { hasColumn, isColumnNumber } from '../table/columns.js';
import { filledCount, isComment, usedWidth, type SampleRow } from '../table/layout.js';
import { isUnit, isValue } from './cell-kinds.js';
import { judgeRow, namesAboveValues, type Cells, type Verdict } from './judge-row.js';

/** The top of a table, in records: the title is before `start`, and the rows are from `end` on. */
export interface Top {
  readonly start: number;
  /** The same as `start` if there is no header. */
  readonly end: number;
  /** Whether the header is only a first row of words, above rows that look the same. */
  readonly isAssumed?: boolean;
  /** Why this is only a guess, and the options that settle it. */
  readonly problem?: string | undefined;
}

const COMPARED_ROWS = 30;
const MAX_HEADER_ROWS = 4;
const COLUMN_NAME = /^(?!title$)[a-z_]+$/;
/** A summary below a table is no second table, if it has less than this share of the first one's cells. */
const SUMMARY_SHARE = 0.2;

/** `knownNames` are columns that the user has named, which settle an unclear row that has them. */
export function findTop(sample: readonly SampleRow[], knownNames: readonly string[] = []): Top {
  if (sample.length === 0) return { start: 0, end: 0 };
  const rows = withAlignedCells(sample);
  const { at, isPlain } = findTableStart(rows);
  const { index: start, line, fields } = rows[at]!;
  const verdict = judgeAt(rows, at);
  const stop = (question: string, ifSo: number, ifNot: string): Top => ({
    start,
    end: start + 1,
    problem: `cannot tell whether ${question}; give --header-lines ${ifSo} if so, or ${ifNot} if not`,
  });
  if (verdict === 'data') {
    if (isPlain && !mayBeRow(rows, at - 1)) return { start, end: start };
    return stop(`the lines above line ${line} are a title or a header`, start, '--no-header');
  }
  const isNamed = knownNames.some((name) => !isColumnNumber(name) && hasColumn(fields, name));
  if ((!isPlain || verdict === 'unclear') && !isNamed) {
    const ifNot = isPlain || at === 0 ? '--no-header' : `--header-lines ${rows[0]!.index + 1}`;
    return stop(`line ${line} is the header of all the rows`, start + 1, ifNot);
  }
  const next = at + countHeaderRows(rows, at);
  const end = rows[next - 1]!.index + 1;
  if (mayBeUnits(rows, next))
    return stop(`line ${rows[next]!.line} is part of the header`, rows[next]!.index + 1, `--header-lines ${end}`);
  return { start, end, isAssumed: verdict === 'words' && !isNamed };
}

/** One for the names, and one for each row of units below them. */
export function countHeaderRows(rows: readonly SampleRow[], at: number): number {
  const isUnits = (index: number): boolean => {
    const { fields } = rows[index]!;
    if (isValue(fields[0]!) || !fields.some(isUnit) || filledCount(fields) > filledCount(rows[at]!.fields))
      return false;
    const names = namesAboveValues(fields, below(rows, index));
    return names.filter(isUnit).length >= names.length / 2 && fields.filter(isValue).length < names.length / 2;
  };
  let count = 1;
  while (count < MAX_HEADER_ROWS && at + count < rows.length && isUnits(at + count)) count++;
  return count;
}

/** `Ada,absent` above numbers is a row. Several such words, or a row of nothing else, may be more of the header. */
function mayBeUnits(rows: readonly SampleRow[], at: number): boolean {
  const fields = rows[at]?.fields;
  if (fields === undefined || isComment(fields)) return false;
  const rest = below(rows, at);
  if (fields.some(isValue)) return rest.length > 2 && !isValue(fields[0]!) && judgeRow(fields, rest) === 'names';
  const names = namesAboveValues(fields, rest);
  return new Set(names).size > 1 || (names.length === filledCount(fields) && fields.length > 1);
}

/** The first row after any title. `isPlain` is false if the lines above it could also be part of the table. */
function findTableStart(rows: readonly SampleRow[]): { at: number; isPlain: boolean } {
  const first = countTitleLines(rows);
  const later = findLaterHeader(rows, first);
  if (later) return { at: later.at, isPlain: later.isAlone && isPlainTitle(rows, first, later.at) };
  if (first > 0 && isCommentedHeader(rows, first - 1)) return { at: first - 1, isPlain: true };
  const { length } = rows[first]!.fields;
  const verdict = judgeAt(rows, first);
  const width = usualLength(rows.slice(first + 1)) ?? length;
  // R writes no name above the row labels, and some programs leave out a row's empty last fields.
  const fits = verdict === 'data' ? length === width : length >= width - Number(verdict === 'names');
  if (!fits) {
    const at = rows.findIndex(({ fields }, index) => index > first && fields.length === width);
    return { at, isPlain: isPlainTitle(rows, first, at) };
  }
  return { at: first, isPlain: !mayBeColumn(rows, first, verdict) };
}

/** Whether the lines above are more than a title: `name` above `Doe, J` may be one column, and `,name` a header. */
function mayBeColumn(rows: readonly SampleRow[], at: number, verdict: Verdict): boolean {
  const above = rows[at - 1]?.fields;
  if (above === undefined || above[0]!.startsWith('#') || isSetApart(rows, at)) return false;
  if (above.length > 1) return at === 1 && above.length === 2 && above[0] === '';
  if (verdict === 'names') return false;
  return (
    at >= rows.length - at + Number(verdict === 'data') ||
    (at > 1 ? isValue(above[0]!) : verdict === 'words' && COLUMN_NAME.test(above[0]!))
  );
}

/** Counts comments, labels such as `Account:,1234`, and lines of one cell above a wider table. */
function countTitleLines(rows: readonly SampleRow[]): number {
  const wide = rows.findIndex(({ fields }) => filledCount(fields) > 1 && !isLabel(fields) && !isComment(fields));
  const isWide = wide !== -1 && usualLength(rows.slice(wide))! > 1;
  const startsTable = ({ fields }: SampleRow, at: number): boolean => {
    const next = rows[at + 1]?.fields;
    if (next === undefined) return true;
    if (isComment(fields)) return false;
    const fitsNext = (): boolean => fields.length === next.length && judgeAt(rows, at + 1) !== 'names';
    // `#id,name` and `#ff0000,red` are no comments if they fit the table, and `,name` is a header.
    if (fields[0]!.startsWith('#')) return !isComment(next) && isWide === fields.length > 1 && fitsNext();
    return !isWide || at >= wide || (at + 1 === wide && fields.length === 2 && fields[0] === '' && fitsNext());
  };
  return rows.findIndex(startsTable);
}

/** If there are headers further down: that of the table with the most cells, and whether another table follows it. */
function findLaterHeader(rows: readonly SampleRow[], first: number): { at: number; isAlone: boolean } | undefined {
  const starts = [first];
  let widest = 0;
  const unitCount = countHeaderRows(rows, first) - 1;
  for (let at = first + 1; at < rows.length; at++) {
    widest = Math.max(widest, filledCount(rows[at - 1]!.fields));
    // What follows a row of units belongs to the same table.
    if (unitCount > 0 && at <= first + unitCount + 1) continue;
    if (!isNewHeader(rows, at, starts, widest)) continue;
    starts.push(at);
    widest = 0;
  }
  if (starts.length === 1) return undefined;
  if (!holdsTable(rows.slice(first, starts[1]))) starts.shift();
  const sizes = starts.map((at, index) =>
    rows.slice(at, starts[index + 1]).reduce((sum, { fields }) => sum + filledCount(fields), 0),
  );
  const largest = sizes.indexOf(Math.max(...sizes));
  const isAlone = sizes.slice(largest + 1).every((size) => size < sizes[largest]! * SUMMARY_SHARE);
  return isAlone && starts[largest] === first ? undefined : { at: starts[largest]!, isAlone };
}

/** `starts` are the headers so far, and `widest` is the most cells in a row since the last of them. */
function isNewHeader(rows: readonly SampleRow[], at: number, starts: readonly number[], widest: number): boolean {
  const { fields } = rows[at]!;
  const isWider = filledCount(fields) > widest;
  const standsOut = isWider || isSetApart(rows, at);
  // Names and their values may stand above the header in rows as wide as the table's.
  const followsNamedValues = at - starts.at(-1)! === 2 && rows[at - 1]!.fields.some(isValue);
  const followsSettings =
    at - starts.at(-1)! > 1 && !isValue(rows[at - 1]!.fields[0]!) && isValue(rows[at + 1]?.fields[0] ?? '');
  if (!standsOut && !followsNamedValues && !followsSettings) return false;
  if (filledCount(fields) < 2 || isLabel(fields) || isComment(fields) || isValue(fields[0]!)) return false;
  if (starts.some((start) => rows[start]!.fields.join() === fields.join())) return false;
  const rest = below(rows, at);
  const names = namesAboveValues(fields, rest).length;
  const fitting = rest.filter((row) => row.length === fields.length || (names > 0 && usedWidth(row) <= fields.length));
  if (fitting.length <= rest.length / 2) return false;
  const verdict = judgeAt(rows, at);
  if (verdict === 'words') return isWider && rows[at - 1]!.fields.length < fields.length;
  return (
    verdict === 'names' &&
    (isSetApart(rows, at) || (isWider && widest <= 2) || names > 1 || (isWider && fields.some(isValue)))
  );
}

/** A title holds no table and no row of this one. It ends at a blank line, or at a header that is beyond doubt. */
function isPlainTitle(rows: readonly SampleRow[], first: number, at: number): boolean {
  const title = rows.slice(first, at);
  const { length } = rows[at]!.fields;
  const isRow = ({ fields }: SampleRow): boolean =>
    fields.length === length && filledCount(fields) > length / 2 && judgeRow(fields, below(rows, at)) === 'data';
  const startsTable = (index: number): boolean =>
    (index === 0 || isSetApart(title, index)) && holdsTable(title.slice(index, index + COMPARED_ROWS));
  if (title.some((row, index) => isRow(row) || startsTable(index))) return false;
  return isSetApart(rows, at) || judgeAt(rows, at) === 'names';
}

/** Whether these lines start with three of one width that are no list of settings. */
function holdsTable(rows: readonly SampleRow[]): boolean {
  const [top = [], ...rest] = rows.slice(0, COMPARED_ROWS).map(({ fields }) => fields);
  const isRegular =
    rest.length > 1 && rest.slice(0, 2).every((row) => row.length === top.length && filledCount(row) > 1);
  if (!isRegular || filledCount(top) < 2 || isLabel(top)) return false;
  const isWide = [top, rest[0]!, rest[1]!].every((row) => filledCount(row) > 2);
  return isWide || isValue(top[0]!) || (judgeRow(top, rest) === 'names' && rest.every((row) => row.some(isValue)));
}

/** As `#CHROM POS` in a VCF file, or `# time;temp` from a logger. */
function isCommentedHeader(rows: readonly SampleRow[], at: number): boolean {
  const { fields } = rows[at]!;
  const next = rows[at + 1]!.fields;
  if (!fields[0]!.startsWith('#') || usedWidth(fields) < Math.max(2, usedWidth(next))) return false;
  const verdict = judgeAt(rows, at + 1);
  const isSentence = fields.slice(1).every((cell) => cell.startsWith(' '));
  return verdict === 'words' ? !isSentence && fields.length === next.length : verdict !== 'names';
}

/** A line of one cell that has all its delimiters may be a row with empty fields. */
function mayBeRow(rows: readonly SampleRow[], at: number): boolean {
  const fields = rows[at]?.fields;
  if (fields === undefined || fields[0]!.startsWith('#') || isSetApart(rows, at + 1)) return false;
  return fields.length === rows[at + 1]!.fields.length;
}

function judgeAt(rows: readonly SampleRow[], at: number): Verdict {
  const [first = '', ...others] = rows[at]!.fields;
  return judgeRow([first.replace(/^#+ /, ''), ...others], below(rows, at + countHeaderRows(rows, at) - 1));
}

function below(rows: readonly SampleRow[], at: number): Cells[] {
  return rows
    .slice(at + 1, at + 1 + COMPARED_ROWS)
    .map(({ fields }) => fields)
    .filter((fields) => !isComment(fields));
}

/** In a file that has a blank line after every row, one says nothing. */
function isSetApart(rows: readonly SampleRow[], at: number): boolean {
  const followsBlank = (index: number): boolean =>
    index < rows.length && rows[index]!.index > rows[index - 1]!.index + 1;
  return at > 0 && followsBlank(at) && !(followsBlank(at + 1) && followsBlank(at + 2));
}

function isLabel([first = '', second = '']: Cells): boolean {
  return /[:=]\s*$/.test(first) && !/[:=]\s*$/.test(second);
}

function usualLength(rows: readonly SampleRow[]): number | undefined {
  const lengths = rows.filter(({ fields }) => !isComment(fields)).map(({ fields }) => fields.length);
  return lengths.sort((one, other) => one - other)[(lengths.length - 1) >> 1];
}

/** A table that is aligned with blanks has all its numbers in its first cell. */
function withAlignedCells(rows: readonly SampleRow[]): readonly SampleRow[] {
  const split = rows.map((row) => ({ ...row, fields: row.fields[0]!.replace(/^#+ +/, '#').trim().split(/\s+/) }));
  const last = split.slice(-Math.ceil(split.length / 2)).map(({ fields }) => fields);
  const isAligned =
    rows.every(({ fields }) => fields.length === 1) &&
    last.every((row) => row.length === last[0]!.length && row.filter(isValue).length > 1);
  return isAligned ? split : rows;
}
