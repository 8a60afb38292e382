import { isFilled, usedWidth, type SampleRow } from './sample.js';

export interface HeaderGuess {
  /** An index into the rows. */
  readonly at: number;
  /** False if the rows above it could also be the start of the table. */
  readonly isCertain: boolean;
}

const COMPARED_ROWS = 20;
/** A number, an amount, a date or a time. */
const NUMERIC = /^[-+(]?[$€£¥]?[-+]?\.?\d[\d\s.,:/'T-]*(?:e[-+]?\d+)?[%)$€£Z]?$/;
const YEAR = /^(1[5-9]|20)\d\d$/;
const COLUMN_NAME = /^[a-z][a-z\d_]*$/;

/** Finds the row that names the columns: the first, unless a title or a preamble of names and values stands above. */
export function findHeader(rows: readonly SampleRow[], delimiter: string): HeaderGuess {
  let guess: HeaderGuess = { at: 0, isCertain: true };
  // Rows that are no labels must all be narrower than the header.
  let widest = 0;
  for (let at = 1; at < rows.length; at++) {
    const previous = rows[at - 1]!.fields;
    if (!isLabel(previous)) widest = Math.max(widest, filledCount(previous) === 1 ? 1 : usedWidth(previous));
    const { fields } = rows[at]!;
    const width = usedWidth(fields);
    // In a file that has a blank line after every row, one says nothing.
    const startsAnew = followsBlank(rows, at) && !followsBlank(rows, at + 1);
    if (width < widest || (width === widest && !(startsAnew && guess.at === 0)) || filledCount(fields) < 2) continue;
    const isCertain = judge(rows, at, startsAnew, delimiter);
    if (isCertain !== undefined) guess = { at, isCertain };
  }
  return guess;
}

/** Nothing if this row is not the header, and else whether that is certain. */
function judge(rows: readonly SampleRow[], at: number, startsAnew: boolean, delimiter: string): boolean | undefined {
  const { fields } = rows[at]!;
  const above = rows.slice(0, at).map((row) => row.fields);
  const below = rows.slice(at + 1, at + 1 + COMPARED_ROWS).map((row) => row.fields);
  if (isLabel(fields) && (!fields[0]!.startsWith('#') || above.some((row) => row[0]!.startsWith('#'))))
    return undefined;
  if (looksLikeData(fields, below)) return undefined;
  const width = usedWidth(fields);
  const namesNumbers = headsNumbers(fields, below);
  const fits = (row: readonly string[]): boolean =>
    row.length === fields.length || (namesNumbers && row.length > 1 && usedWidth(row) <= fields.length);
  const tableRows = 1 + below.filter(fits).length;
  if (tableRows <= (1 + below.length) / 2) return undefined;

  const [first = []] = above;
  // `#id,name` and `,name` are headers.
  const isFirstAsWide =
    usedWidth(first) === width && (first[0]!.startsWith('#') || (width === 2 && !isFilled(first[0]!)));
  if (isFirstAsWide && !namesNumbers && !startsAnew) return undefined;
  const pairs = above.filter((row) => filledCount(row) > 1 && !isLabel(row));
  if (pairs.length === 0) {
    if (above.length > 2 && headsNumbers(first, above.slice(1))) return undefined;
    if (namesNumbers || above.some(isLabel) || (startsAnew && at <= COMPARED_ROWS)) return true;
    // A table of one column, whose values hold the would-be delimiter.
    const isOneColumn = first.length === 1 && COLUMN_NAME.test(first[0]!) && first[0] !== 'title';
    if (isOneColumn && delimiter !== ',') return undefined;
    return tableRows >= Math.min(at, COMPARED_ROWS) ? !isOneColumn : undefined;
  }
  const isTable = pairs.length > 2 && headsNumbers(pairs[0]!, pairs.slice(1), 1);
  if (pairs.some((row) => usedWidth(row) === width))
    return width === 2 && namesNumbers && !isTable && !headsNumbers(pairs[0]!, below) ? true : undefined;
  if (namesNumbers || (startsAnew && !pairs.some((row) => row.length === fields.length && usedWidth(row) > 2)))
    return (
      !isTable &&
      pairs.length <= COMPARED_ROWS &&
      (startsAnew || pairs.every((row) => usedWidth(row) === 2) || isProse(pairs))
    );
  if (pairs.some((row) => usedWidth(row) > width / 2) || tableRows <= below.length) return undefined;
  return isProse(pairs);
}

function followsBlank(rows: readonly SampleRow[], at: number): boolean {
  return at < rows.length && rows[at]!.index > rows[at - 1]!.index + 1;
}

/** A comment, or the first half of a line such as `Account:,1234`. */
function isLabel([first = '', second = '']: readonly string[]): boolean {
  return first.startsWith('#') || (/[:=]\s*$/.test(first) && !/[:=]\s*$/.test(second));
}

/** Whether the delimiters are only punctuation, as in `Sales, January`. */
function isProse(rows: readonly (readonly string[])[]): boolean {
  return rows.every((row) => row.slice(1).every((field) => field === '' || field.startsWith(' ')));
}

function looksLikeData(fields: readonly string[], below: readonly (readonly string[])[]): boolean {
  const numbers = fields.filter(isNumeric);
  if (numbers.length === 0) {
    // A header may be repeated whole, but no single name comes again as a value.
    return below.some((row) => {
      const repeated = fields.filter((field, column) => isFilled(field) && field === row[column]).length;
      return repeated > 0 && repeated < filledCount(fields);
    });
  }
  // Tables of statistics have a column for each year, month or age after their named ones.
  const isSeries =
    numbers.length > 2 && numbers.every((number, index) => index === 0 || follows(numbers[index - 1]!, number));
  const areYears =
    numbers.every((number) => YEAR.test(number.trim())) &&
    !below.some((row) => YEAR.test(row[fields.indexOf(numbers[0]!)] ?? ''));
  return isNumeric(fields[0]!) || !(isSeries || areYears);
}

function follows(earlier: string, later: string): boolean {
  return /^\d+$/.test(later) ? Number(later) === Number(earlier) + 1 : /\d[-/]\d/.test(later) && later !== earlier;
}

/** Whether a column has text in this row and, in `share` of the rows below that fill it, a number. */
function headsNumbers(fields: readonly string[], below: readonly (readonly string[])[], share: number = 0.8): boolean {
  return fields.some((field, column) => {
    if (!isFilled(field) || isNumeric(field)) return false;
    const values = below.map((row) => row[column] ?? '').filter(isFilled);
    return values.length > 0 && values.filter(isNumeric).length >= share * values.length;
  });
}

function isNumeric(field: string): boolean {
  return field.length < 40 && NUMERIC.test(field.trim());
}

function filledCount(fields: readonly string[]): number {
  return fields.filter(isFilled).length;
}
