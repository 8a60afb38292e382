import { isFilled, usedWidth } from '../table/sample.js';
import { isValue, kindOf } from './cell-kinds.js';

export type Cells = readonly string[];

/** How many of the rows below it a row is compared with. */
export const COMPARED_ROWS = 20;

const YEAR = /^\s*(1[5-9]|20)\d\d\s*$/;
const ADDRESS = /^\s*(?:https?:\/\/|[\w.+-]+@[\w-]+\.)/;
const MIN_RISING_HEADINGS = 5;

/** Whether a row may hold values, as the rows below it do, and not names. */
export function mayBeData(row: Cells, below: readonly Cells[]): boolean {
  if (!row.some(isValue)) return countRepeats(row, below) > 0;
  return isValue(row[0]!) || !hasNumberedColumns(row, below);
}

/** Whether a row shows that it is one of those below: it has dates or numbers where they do, and nowhere a name. */
export function isLikeRows(row: Cells, below: readonly Cells[]): boolean {
  if (!row.some(isValue)) return sharesText(row, below) && countOtherKinds(row, below) === 0;
  if (hasNumberedColumns(row, below)) return false;
  const isComparable = (cell: string, column: number): boolean =>
    isValue(cell) && below.some((other) => kindOf(other[column]) !== 'missing');
  if (!row.some(isComparable))
    return row.filter(isValue).length > 1 || row.some((cell) => isValue(cell) && /\d\D\d/.test(cell));
  const sharesKind = (cell: string, column: number): boolean =>
    isValue(cell) && below.some((other) => kindOf(other[column]) === kindOf(cell));
  // A cell may be odd, as T1 among account numbers is. But a header hardly starts with a value.
  const oddCount = countOtherKinds(row, below);
  return oddCount === 0 ? row.some(sharesKind) : sharesKind(row[0]!, 0) && row.filter(sharesKind).length >= oddCount;
}

/** Whether nothing tells a row from those below: neither its width nor the kinds of its cells. */
export function isShapedLikeRows(row: Cells, below: readonly Cells[]): boolean {
  if (below.some((other) => usedWidth(other) === usedWidth(row)) && filledCount(row) > usedWidth(row) / 2)
    return countOtherKinds(row, below) === 0;
  return filledCount(row) > 1 && below.some(({ length }) => length === row.length) && isLikeRows(row, below);
}

/** The cells that are text, in columns where `share` of the filled cells below are dates or numbers. */
export function namesAboveValues(row: Cells, below: readonly Cells[], share: number = 0.8): string[] {
  return row.filter((cell, column) => headsValues(cell, column, below, share));
}

export function headsNumbers(row: Cells, below: readonly Cells[], share: number = 0.8): boolean {
  return row.some((cell, column) => headsValues(cell, column, below, share));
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

/** The cells of a row that has blanks between them and not the delimiter, and that holds a number. */
export function splitAligned([first = '', ...others]: Cells): Cells | undefined {
  const words = first.trim().split(/\s+/);
  const valueCount = words.filter(isValue).length;
  const isAligned = others.length === 0 ? valueCount > 0 && words.length > 1 : valueCount > 1 && words.length > 3;
  return isAligned ? words : undefined;
}

export function filledCount(row: Cells): number {
  return row.filter(isFilled).length;
}

function headsValues(cell: string, column: number, below: readonly Cells[], share: number): boolean {
  if (kindOf(cell) !== 'text') return false;
  const kinds = below.map((other) => kindOf(other[column])).filter((kind) => kind !== 'missing');
  return kinds.length > 0 && kinds.filter((kind) => kind !== 'text').length >= share * kinds.length;
}

/** How many cells are of a kind that their column, one of dates or numbers, has nowhere else. */
function countOtherKinds(row: Cells, below: readonly Cells[]): number {
  return row.filter((cell, column) => {
    const kinds = new Set(below.map((other) => kindOf(other[column])));
    kinds.delete('missing');
    return kinds.size > 0 && !kinds.has('text') && kindOf(cell) !== 'missing' && !kinds.has(kindOf(cell));
  }).length;
}

/** Whether several cells come again in their columns, or both of the next rows have one's text, code or kind of address. */
function sharesText(row: Cells, below: readonly Cells[]): boolean {
  const formOf = (cell: string): string => (ADDRESS.test(cell) ? '@' : cell.replace(/\d/g, '0'));
  const isAlike = (cell: string, other: string = ''): boolean => isFilled(cell) && formOf(cell) === formOf(other);
  const startsRun = (cell: string, column: number): boolean => [0, 1].every((at) => isAlike(cell, below[at]?.[column]));
  return countRepeats(row, below) > 1 || row.some(startsRun);
}

/** How many cells come again in their column. A header may be repeated whole, but no single name is. */
function countRepeats(row: Cells, below: readonly Cells[]): number {
  const sameAsIn = (other: Cells): number[] =>
    row.flatMap((cell, column) => (cell === other[column] && isFilled(cell) ? column : []));
  const filled = filledCount(row);
  return new Set(below.map(sameAsIn).flatMap((columns) => (columns.length < filled ? columns : []))).size;
}

/** Tables of statistics have a column for each year, day or age, and pandas numbers its columns from 0. */
function hasNumberedColumns(row: Cells, below: readonly Cells[]): boolean {
  const values = row.filter(isValue);
  const column = row.indexOf(values[0]!);
  if (values.every((value) => YEAR.test(value))) return !below.some((other) => YEAR.test(other[column] ?? ''));
  return isSeries(values) && !isSeries(below[0]?.filter(isValue) ?? []);
}

function isSeries(values: Cells): boolean {
  if (values.length < 3) return values.join() === '0,1';
  if (values.every((value) => kindOf(value) === 'date')) return new Set(values).size === values.length;
  const steps = values.slice(1).map((value, index) => Number(value) - Number(values[index]));
  return steps.every((step) => step > 0 && (step === steps[0] || values.length >= MIN_RISING_HEADINGS));
}
