import { isValue } from './cell-kinds.js';
import { findLowerNames, measurePreamble, rowsBelow } from './doubts.js';
import {
  COMPARED_ROWS,
  isShapedLikeRows,
  filledCount,
  headsNumbers,
  isLabel,
  isProse,
  mayBeData,
  type Cells,
} from './row-kinds.js';
import { isFilled, usedWidth, type SampleRow } from '../table/sample.js';

export interface HeaderGuess {
  /** An index into the rows. */
  readonly at: number;
  /** False if the rows above it could also be the start of the table. */
  readonly isCertain: boolean;
}

/** A row that may be the header, with what surrounds it. */
interface Candidate {
  readonly names: Cells;
  readonly above: readonly Cells[];
  readonly below: readonly Cells[];
  readonly followsBlank: boolean;
  /** Whether one of its names stands above a column of numbers. */
  readonly isAboveNumbers: boolean;
  /** How many of the rows below have its number of columns. */
  readonly fittingRows: number;
}

type Verdict = 'header' | 'maybe' | 'no';

const MAX_PREAMBLE_ROWS = 20;
const COLUMN_NAME = /^(?!title$)[a-z][a-z\d_]*$/;

/** Finds the row that names the columns: the first, unless a title or a preamble of names and values stands above. */
export function findHeader(rows: readonly SampleRow[], delimiter: string): HeaderGuess {
  const cells = rows.map(({ fields }) => fields);
  const guess = findByWidth(rows, delimiter);
  const at = guess.at + countWidePreamble(cells.slice(guess.at));
  // The lines above an EPW weather file's rows differ in width, and none of them names the columns.
  const more = at > 0 ? measurePreamble(cells[at]!, cells.slice(at + 1)) : 0;
  if (more > 0) return { at: at + more, isCertain: false };
  const mayBeRow = (row: Cells): boolean =>
    filledCount(row) > 1 && (!isLabel(row) || /^#[^ #!]/.test(row[0]!)) && isShapedLikeRows(row, rowsBelow(cells, at));
  return { at, isCertain: guess.isCertain && !cells.slice(0, at).some(mayBeRow) };
}

/** Names and their values may stand above the header in rows as wide as the table's, as in NSRDB weather files. */
function countWidePreamble(rows: readonly Cells[]): number {
  const at = findLowerNames(rows) ?? 0;
  const between = rows.slice(1, at);
  const isPreamble =
    between.some((row) => row.some(isValue)) && !between.some((row) => isShapedLikeRows(row, rowsBelow(rows, at)));
  return at > 0 && isPreamble ? at : 0;
}

/** The last row that is wider than those above it, and holds names. */
function findByWidth(rows: readonly SampleRow[], delimiter: string): HeaderGuess {
  const hasGap = rows.map(({ index }, at) => at > 0 && index > rows[at - 1]!.index + 1);
  // In a file that has a blank line after every row, one says nothing.
  const isDoubleSpaced = rows.length > 2 && hasGap.filter(Boolean).length >= Math.max(rows.length - 1, 0) * 0.9;
  let guess: HeaderGuess | undefined;
  let widestAbove = 0;
  for (let at = 1; at < rows.length; at++) {
    const previous = rows[at - 1]!.fields;
    if (!isLabel(previous)) widestAbove = Math.max(widestAbove, filledCount(previous) === 1 ? 1 : usedWidth(previous));
    const width = usedWidth(rows[at]!.fields);
    const followsBlank = hasGap[at]! && !isDoubleSpaced;
    const isWideEnough = width > widestAbove || (width === widestAbove && followsBlank && guess === undefined);
    if (!isWideEnough || filledCount(rows[at]!.fields) < 2) continue;
    const verdict = judge(candidateAt(rows, at, followsBlank), delimiter);
    if (verdict !== 'no') guess = { at, isCertain: verdict === 'header' };
  }
  // One cell and then a blank line is a title, even if no row below looks like a header.
  const hasTitle =
    hasGap[1] && !isDoubleSpaced && filledCount(rows[0]!.fields) === 1 && filledCount(rows[1]!.fields) > 1;
  return guess ?? (hasTitle ? { at: 1, isCertain: false } : { at: 0, isCertain: true });
}

function candidateAt(rows: readonly SampleRow[], at: number, followsBlank: boolean): Candidate {
  const names = rows[at]!.fields;
  const below = rows.slice(at + 1, at + 1 + COMPARED_ROWS).map(({ fields }) => fields);
  const isAboveNumbers = headsNumbers(names, below);
  // Some programs leave out a row's empty last fields.
  const fits = (row: Cells): boolean =>
    row.length === names.length || (isAboveNumbers && row.length > 1 && usedWidth(row) <= names.length);
  const above = rows.slice(0, at).map(({ fields }) => fields);
  return { names, above, below, followsBlank, isAboveNumbers, fittingRows: below.filter(fits).length };
}

function judge(candidate: Candidate, delimiter: string): Verdict {
  const { names, above, below, followsBlank, isAboveNumbers, fittingRows } = candidate;
  const isComment = (row: Cells): boolean => row[0]!.startsWith('#');
  if (isLabel(names) && (!isComment(names) || below[0] === undefined || isComment(below[0]))) return 'no';
  if (mayBeData(names, below) || 2 * fittingRows < below.length) return 'no';
  // `#id,name` and `,name` are headers.
  const first = above[0]!;
  const width = usedWidth(names);
  const mayBeHeader = usedWidth(first) === width && (isComment(first) || (width === 2 && !isFilled(first[0]!)));
  if (mayBeHeader && !isAboveNumbers && !followsBlank) return 'no';
  const split = above.filter((row) => filledCount(row) > 1 && !isLabel(row));
  return split.length === 0 ? judgeBelowTitles(candidate, delimiter) : judgeBelowPreamble(candidate, split);
}

/** Every row above is a label or a single cell. They could also be a table of one column. */
function judgeBelowTitles(candidate: Candidate, delimiter: string): Verdict {
  const { names, above, below, followsBlank, isAboveNumbers, fittingRows } = candidate;
  const [first = [], ...others] = above;
  if ((others.length > 1 && headsNumbers(first, others)) || (below.length === 0 && isProse(names))) return 'no';
  if (isAboveNumbers || above.some(isLabel) || (followsBlank && above.length <= MAX_PREAMBLE_ROWS)) return 'header';
  if (fittingRows + 1 < Math.min(above.length, COMPARED_ROWS)) return 'no';
  if (first.length > 1 || !COLUMN_NAME.test(first[0]!)) return 'header';
  return delimiter === ',' ? 'maybe' : 'no';
}

/** `split` are the rows above that have several cells. They could also be a table whose later rows are wider. */
function judgeBelowPreamble(candidate: Candidate, split: readonly Cells[]): Verdict {
  const { names, below, followsBlank, isAboveNumbers, fittingRows } = candidate;
  if (below.length === 0 || split.length > MAX_PREAMBLE_ROWS) return 'no';
  const [first = [], ...others] = split;
  const width = usedWidth(names);
  const widest = Math.max(...split.map(usedWidth));
  const isTable = others.length > 1 && headsNumbers(first, others, 1);
  if (widest === width) {
    if (width > 2 || !isAboveNumbers || isTable || first.join() === names.join()) return 'no';
    return mayBeData(first, []) ? 'header' : 'maybe';
  }
  const isNarrow = widest <= width / 2;
  if (isAboveNumbers || (followsBlank && (widest === 2 || isNarrow)))
    return !isTable && (widest === 2 || (isNarrow && (followsBlank || first.some(isValue))) || split.every(isProse))
      ? 'header'
      : 'maybe';
  if (!isNarrow || fittingRows < below.length) return 'no';
  return split.every(isProse) ? 'header' : 'maybe';
}
