import { isFilled } from '../table/layout.js';
import { cellKindOf, isValue } from './cell-kinds.js';

export type Cells = readonly string[];

/** `words` is a row of text above text, where nothing tells names from data. */
export type Verdict = 'names' | 'data' | 'words' | 'unclear';

/** What one cell shows, against the cells below it. */
type Sign =
  | 'name' // text above numbers or dates, or a date above numbers
  | 'odd text' // plain text above codes or addresses
  | 'value' // a number or a date like those below
  | 'odd value' // one that is unlike them, such as a year above amounts
  | 'repeat' // text that is common below, or that is written as the codes or addresses there are
  | 'rare repeat' // text that comes once more in a long column
  | 'gap' // nothing, above numbers or dates
  | 'nothing';

const COMPARED_COLUMNS = 200;
const YEAR = /^\s*(1[89]|20|21)\d\d\s*$/;
const ADDRESS = /^\s*(?:https?:\/\/|[\w.+-]+@[\w-]+\.)/;
const LONG_COLUMN = 5;
const MIN_SERIES = 5;

/** Whether a row names the columns of the rows below it, or is one of them. */
export function judgeRow(row: Cells, below: readonly Cells[]): Verdict {
  // Files that were joined by cat have the header again.
  const others = row.some(isValue) ? below : below.filter((other) => other.join() !== row.join());
  const signs = signsOf(row, others);
  const count = (...wanted: Sign[]): number => signs.filter((sign) => wanted.includes(sign)).length;
  // pandas and R leave the cell above the row labels empty.
  const hasCorner = !isFilled(row[0]!) && others.length > 0 && others.every(([first = '']) => isFilled(first));
  const [names, repeats] = [count('name'), count('repeat')];
  if (count('value', 'odd value') === 0) {
    if (names > repeats || signs[0] === 'name') return 'names';
    if (repeats > 0) return names + count('odd text') === 0 ? 'data' : 'unclear';
    if (signs.includes('gap', Number(hasCorner))) return 'unclear';
    return count('odd text') > 0 ? 'names' : count('rare repeat') > 0 ? 'unclear' : 'words';
  }
  const series = findSeries(row, others);
  if (series === 'certain' || (series && (names > 0 || hasCorner))) return 'names';
  const [forNames, forData] = [count('name', 'odd text'), count('value', 'repeat')];
  if (names > 0) return forNames > 2 * forData && !isValue(row[0]!) ? 'names' : 'unclear';
  if (forData === 0) return hasCorner ? 'names' : 'unclear';
  return series || (hasCorner && repeats === 0) || forNames > forData ? 'unclear' : 'data';
}

/** The cells that are text above numbers or dates. */
export function namesAboveValues(row: Cells, below: readonly Cells[]): string[] {
  return signsOf(row, below).flatMap((sign, column) => (sign === 'name' ? row[column]! : []));
}

function signsOf(row: Cells, below: readonly Cells[]): Sign[] {
  return row.slice(0, COMPARED_COLUMNS).map((cell, column) => {
    const cells = below.map((other) => other[column]?.trim() ?? '').filter((other) => cellKindOf(other) !== 'missing');
    return signOf(cell.trim(), cells);
  });
}

function signOf(cell: string, below: Cells): Sign {
  const kind = cellKindOf(cell);
  const values = below.filter(isValue);
  const isAboveValues = values.length > below.length / 2;
  if (kind === 'missing') return isAboveValues ? 'gap' : 'nothing';
  if (kind !== 'text') {
    if (below.length === 0) return 'value';
    if (!values.some((other) => cellKindOf(other) === kind))
      return isAboveValues && kind === 'date' ? 'name' : 'odd value';
    return values.some((other) => isWrittenAlike(cell, other)) ? 'value' : 'odd value';
  }
  const repeats = below.filter((other) => other === cell).length;
  if (repeats > 0) return repeats > 1 || below.length < LONG_COLUMN ? 'repeat' : 'rare repeat';
  if (isAboveValues) return 'name';
  const codes = below.filter((other) => formOf(other) !== other);
  if (codes.length === 0 || codes.length < 0.9 * below.length) return 'nothing';
  if (formOf(cell) === cell) return below.length > 2 ? 'odd text' : 'nothing';
  return codes.some((other) => formOf(other) === formOf(cell)) ? 'repeat' : 'nothing';
}

/** Equal for two addresses, and for codes that differ only in their digits. */
function formOf(cell: string): string {
  return ADDRESS.test(cell) ? '\0' : cell.replace(/\d+/g, '\0');
}

/** A year stands out among other numbers, and a whole number among fractions. */
function isWrittenAlike(cell: string, other: string): boolean {
  if (YEAR.test(cell)) return /^-?\d{4}$/.test(other);
  return !/^[1-9]\d*$/.test(cell) || !/\.\d/.test(other);
}

/** Whether the row's values count up as headings do, such as years or 0,1,2, while those below do not. */
function findSeries(row: Cells, below: readonly Cells[]): 'certain' | 'possible' | undefined {
  const columns = [...row.keys()].slice(0, COMPARED_COLUMNS).filter((column) => isValue(row[column]!));
  const stepsOf = (cells: Cells): number[] =>
    columns.slice(1).map((column, index) => Number(cells[column]) - Number(cells[columns[index]!]));
  const areYears = (cells: Cells): boolean => columns.every((column) => YEAR.test(cells[column] ?? ''));
  const isEven = (cells: Cells): boolean => stepsOf(cells).every((step, _, [first]) => step > 0 && step === first);
  const steps = stepsOf(row);
  const kind = [areYears, isEven].find((test) => test(row));
  if (kind === undefined || below.filter(kind).length > below.length / 2) return undefined;
  if (below.length === 0) return kind === areYears && steps.length > 0 ? 'possible' : undefined;
  if (kind === areYears) {
    const isInOrder = steps.every((step) => step > 0) || steps.every((step) => step < 0);
    return steps.length > 0 && isInOrder ? 'certain' : 'possible';
  }
  if (columns.length >= MIN_SERIES) return 'certain';
  // Two numbers make a series only as 0,1 from pandas, or as in `id,1,2`.
  const isPair = steps[0] === 1 && (row[0] === '0' || !isValue(row[0]!));
  return columns.length > 2 || isPair ? 'possible' : undefined;
}
