import {
  detectLayout,
  forEachFilledRow,
  isFilled,
  parseDelimiter,
  refuseUnlessUnicode,
  withOptionFile,
  type SampleRow,
} from '@npaths/content';
import { Problems, shown, statIfExists, type Path } from '@npaths/core/internal';
import type { RenameInvocation } from '../cli.js';

export interface MapRow {
  readonly number: number;
  readonly from: Path;
  readonly to: Path;
}

interface Row {
  readonly number: number;
  readonly cells: string[];
}

const heading = (words: string): RegExp => new RegExp(`^(?:file|path)?(?:name)?(?:${words})(?:file)?(?:name|path)?s?$`);
const OLD_HEADING = heading('old|from|source|src|original|orig|before|current|existing|previous|input|file|name|path');
const NEW_HEADING = heading('new|to|target|destination|dest|dst|after|renamed|renameto|rename|output');
const MAX_TITLE_ROWS = 10;
const RATED_ROWS = 24;

/** Reads old and new paths from a table as a spreadsheet saves it. */
export async function readMapFile(file: Path, { options, watcher }: RenameInvocation): Promise<MapRow[]> {
  const given = { delimiter: parseDelimiter(options.delimiter), noQuotes: options['no-quotes'], rate };
  const rows: Row[] = [];
  await withOptionFile({ path: file, option: 'nrename --map', encoding: options.encoding, watcher }, 'table', (text) =>
    forEachFilledRow(text, detectLayout(text, given), (row, number) => {
      const cells = row.texts().map((cell, index) => (row.isQuoted(index) ? cell : withoutSpaces(cell)));
      rows.push({ number, cells });
    }),
  );
  const titleCount = countTitleRows(rows);
  const columns = rows[titleCount] && headerColumns(rows[titleCount].cells);

  const problems = new Problems();
  const mapRows = rows.slice(titleCount + (columns ? 1 : 0)).map(({ number, cells }) => {
    const [from = '', to = ''] = columns ? columns.map((column) => cells[column]) : cells;
    const width = columns ? rows[titleCount]!.cells.length : 2;
    if (from === '' || to === '' || cells.slice(width).some(isFilled)) {
      const hint = 'Quote a name that holds the delimiter, head more columns with old and new, or give --delimiter.';
      problems.add(
        file,
        `row ${number} should have two columns, the old and the new path, but has ${cells.map(shown).join(' and ')}`,
        hint,
      );
    }
    // A file whose name is not UTF-8 can be named by its bytes. Other such bytes are text in a code page.
    if (from.isWellFormed() || !exists(from)) refuseUnlessUnicode(`${from} ${to}`, file);
    return { number, from: asStored(from), to };
  });
  problems.throwIfAny();
  return mapRows;
}

/** In `a.jpg, b.jpg` the space is no part of a name, unless a file is named so. */
function withoutSpaces(cell: string): string {
  return cell === cell.trim() || exists(cell) ? cell : cell.trim();
}

/** A Mac may have stored an accent in the other Unicode form. */
function asStored(path: Path): Path {
  const forms = [...new Set([path, path.normalize('NFC'), path.normalize('NFD')])];
  return forms.length === 1 ? path : (forms.find(exists) ?? path);
}

/** Names hold commas and semicolons too, so the delimiter wins that gives a header, or files that exist. */
function rate(rows: readonly SampleRow[], delimiter: string): number {
  const points = rows.slice(0, RATED_ROWS).map(({ fields }) => {
    if (headerColumns(fields)) return 1000;
    return fields.length < 2 ? 0 : 1 + Number(fields.length === 2) + 2 * Number(exists(fields[0]!));
  });
  // Few maps are written with bars, so those lose a tie.
  return points.reduce((sum, value) => sum + value, delimiter === '|' ? -0.5 : 0);
}

/** The rows above the header or, if there is none, above the first pair. A row that may be a rename is never a title. */
function countTitleRows(rows: readonly Row[]): number {
  const start = rows.slice(0, MAX_TITLE_ROWS + 1);
  const headerAt = start.findIndex(({ cells }) => headerColumns(cells)?.every((column) => !exists(cells[column]!)));
  const counts = [headerAt, start.findIndex(isPair)];
  return counts.find((count) => count >= 0 && !rows.slice(0, count).some(mayBeRename)) ?? 0;
}

function mayBeRename({ cells }: Row): boolean {
  const parts = cells
    .join()
    .split(/[,;\t|]| -> /)
    .map((part) => part.trim());
  return exists(cells[0]!) || exists(parts[0]!) || parts.filter((part) => /.\.[a-z]\w{1,3}$/i.test(part)).length > 1;
}

/** Where the old and the new paths are, if this row is a header. */
function headerColumns(cells: readonly string[]): number[] | undefined {
  const words = cells.map((cell) => cell.toLowerCase().replace(/[\s_-]/g, ''));
  const columns = [OLD_HEADING, NEW_HEADING].map((pattern) => words.findIndex((word) => pattern.test(word)));
  return columns.includes(-1) ? undefined : columns;
}

function isPair({ cells }: Row): boolean {
  return cells.filter(isFilled).length > 1;
}

function exists(path: Path): boolean {
  return !path.includes('\0') && statIfExists(path) !== undefined;
}
