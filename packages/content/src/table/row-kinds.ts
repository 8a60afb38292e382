import { isFilled } from './sample.js';

export type Cells = readonly string[];

/** A number, an amount, a date or a time. */
const NUMERIC = /^[-+(]?[$€£¥]?[-+]?\.?\d[\d\s.,:/'T-]*(?:e[-+]?\d+)?[%)$€£Z]?$/;
const MAX_NUMERIC_LENGTH = 40;
const YEAR = /^\s*(1[5-9]|20)\d\d\s*$/;

/** Whether a row holds values, as the rows below it do, and not names. */
export function looksLikeData(row: Cells, below: readonly Cells[]): boolean {
  const numbers = row.filter(isNumeric);
  if (numbers.length === 0) {
    // A header may be repeated whole, but no single name comes again as a value.
    return below.some((other) => {
      const repeated = row.filter((cell, column) => isFilled(cell) && cell === other[column]).length;
      return repeated > 0 && repeated < filledCount(row);
    });
  }
  if (isNumeric(row[0]!)) return true;
  // Tables of statistics have a column for each year, month or age, after their named ones.
  const isSeries = numbers.length > 2 && numbers.slice(1).every((number, index) => follows(numbers[index]!, number));
  const column = row.indexOf(numbers[0]!);
  const areYears =
    numbers.every((number) => YEAR.test(number)) && !below.some((other) => YEAR.test(other[column] ?? ''));
  return !isSeries && !areYears;
}

/** Whether a column has text in this row and, in `share` of the rows below that fill it, a number. */
export function headsNumbers(row: Cells, below: readonly Cells[], share: number = 0.8): boolean {
  return row.some((cell, column) => {
    if (!isFilled(cell) || isNumeric(cell)) return false;
    const values = below.map((other) => other[column] ?? '').filter(isFilled);
    return values.length > 0 && values.filter(isNumeric).length >= share * values.length;
  });
}

/** A comment, or a line such as `Account:,1234`. */
export function isLabel([first = '', second = '']: Cells): boolean {
  const endsAsLabel = (cell: string): boolean => /[:=]$/.test(cell.trimEnd());
  return first.startsWith('#') || (endsAsLabel(first) && !endsAsLabel(second));
}

/** Whether the row's delimiters are only punctuation, as in `Sales, January`. */
export function isProse(row: Cells): boolean {
  return row.slice(1).every((cell) => cell === '' || cell.startsWith(' '));
}

export function filledCount(row: Cells): number {
  return row.filter(isFilled).length;
}

function follows(earlier: string, later: string): boolean {
  return /^\d+$/.test(later) ? Number(later) === Number(earlier) + 1 : /\d[-/]\d/.test(later) && later !== earlier;
}

function isNumeric(cell: string): boolean {
  const trimmed = cell.trim();
  return trimmed.length < MAX_NUMERIC_LENGTH && NUMERIC.test(trimmed);
}
