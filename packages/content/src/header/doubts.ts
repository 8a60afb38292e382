import { usedWidth, type SampleRow } from '../table/sample.js';
import { isValue } from './cell-kinds.js';
import {
  COMPARED_ROWS,
  headsNumbers,
  isLikeRows,
  isShapedLikeRows,
  namesAboveValues,
  splitAligned,
  type Cells,
} from './row-kinds.js';

/** What speaks against the row that was taken for the header. */
export interface Doubt {
  /**
   * - `no header`: it looks like the rows below it.
   * - `more names`: a row further down holds names or units.
   * - `preamble`: the first lines are unlike the rows after them, and none names the columns.
   */
  readonly kind: 'no header' | 'more names' | 'preamble';
  /** Says so, and names the options that settle it. */
  readonly message: string;
}

const MIN_ROWS_BELOW_UNIT = 3;

/** `rows` start with the header, which is the record `namesAt`. */
export function findDoubt({ rows, namesAt }: { rows: readonly SampleRow[]; namesAt: number }): Doubt | undefined {
  const cells = cellsOf(rows);
  const [names, ...below] = cells;
  if (names === undefined) return undefined;
  const asGuessed = `--header-lines ${namesAt + 1}`;
  const upTo = ({ index }: SampleRow): string =>
    `use --header-lines ${index + 1} to make it part of the header (or ${asGuessed} if it is a row)`;
  const lowerNames = rows[findLowerNames(cells) ?? -1];
  if (lowerNames)
    return { kind: 'more names', message: `line ${lowerNames.line} looks like names or units; ${upTo(lowerNames)}` };
  const preambleEnd = rows[measurePreamble(names, below) || -1];
  if (preambleEnd)
    return {
      kind: 'preamble',
      message: `the rows seem to start only after line ${preambleEnd.line}; ${upTo(preambleEnd)}`,
    };
  if (!isLikeRows(names, below.slice(0, COMPARED_ROWS))) return undefined;
  const finding = `line ${rows[0]!.line} was taken for the header, but looks like a row`;
  return { kind: 'no header', message: `${finding}; use --no-header (or ${asGuessed} if it is the header)` };
}

/** A later row that has a different text above each of several columns of values. In the second row, one is enough. */
export function findLowerNames(rows: readonly Cells[]): number | undefined {
  for (let at = 1; at <= COMPARED_ROWS && at + 1 < rows.length; at++) {
    const row = rows[at]!;
    if (row.some(isValue) || row.join() === rows[0]!.join()) continue;
    const below = rowsBelow(rows, at);
    if (at === 1 && below.length >= MIN_ROWS_BELOW_UNIT && headsNumbers(row, below, 1)) return at;
    const valueCount = below[0]!.filter(isValue).length;
    if (valueCount < 2) continue;
    const { size } = new Set(namesAboveValues(row, below));
    if (size > 1 && size >= valueCount / 2) return at;
  }
  return undefined;
}

export function rowsBelow(rows: readonly Cells[], at: number): Cells[] {
  return rows.slice(at + 1, at + 1 + COMPARED_ROWS);
}

/** How many rows after a first line that is no header are still unlike the last ones, as in an EPW weather file. */
export function measurePreamble(first: Cells, below: readonly Cells[]): number {
  const last = below.slice(-Math.min(COMPARED_ROWS, Math.ceil(below.length / 4)));
  const isTooNarrow = last.every((row) => usedWidth(row) > first.length);
  if (below.length < 2 || !(isTooNarrow || first.some(isValue)) || isShapedLikeRows(first, last)) return 0;
  const start = below.findIndex((row) => isShapedLikeRows(row, last));
  const hasOwnWidth = (row: Cells): boolean => row.length !== first.length || usedWidth(row) !== usedWidth(below[0]!);
  const isUnlikeTable = start > 1 || below.slice(0, start).some(hasOwnWidth);
  return start <= COMPARED_ROWS && isUnlikeTable && last.some((row) => row.some(isValue)) ? Math.max(0, start) : 0;
}

/** A table that is aligned with blanks would hide its numbers in its first cell. */
function cellsOf(rows: readonly SampleRow[]): Cells[] {
  const cells = rows.map(({ fields }) => fields);
  return cells.every(splitAligned) ? cells.map((row) => splitAligned(row)!) : cells;
}
