import {
  detectLayout,
  FileBlocks,
  isFilled,
  openText,
  parseDelimiter,
  Records,
  withBlocks,
  type LayoutOptions,
  type SampleRow,
  type Text,
} from '@npaths/content';
import { Problems, shown, statIfExists, type Path } from '@npaths/core/internal/paths';
import { STDIN } from '@npaths/core/internal/system';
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
export async function readMapFile(file: Path, { options, watcher, reporter }: RenameInvocation): Promise<MapRow[]> {
  const meter = { watcher, done: 0, total: 0 };
  const warn = (message: string): void => reporter.note(`${shown(file)}: ${message}`);
  const given = { delimiter: parseDelimiter(options.delimiter), noQuotes: options['no-quotes'] };
  const blocks = file === '-' ? new FileBlocks(STDIN, 'stdin', meter) : FileBlocks.open(file, meter);
  const text = await openText(blocks, file, 'nrename --map', options.encoding);
  const rows = await withBlocks(text, () => readRows(text, given, warn));

  const titleCount = countTitleRows(rows);
  const columns = rows[titleCount] && headerColumns(rows[titleCount].cells);
  // Rows of two cells could have been meant as renames.
  const hasPairs = rows.slice(0, titleCount).some(isPair);
  if (titleCount > 0 && (!columns || hasPairs)) {
    const more = titleCount > 1 ? `, and the rows up to row ${rows[titleCount - 1]!.number},` : '';
    warn(`took ${shown(rows[0]!.cells.join(' ').trim())}${more} as a title`);
  }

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
    return { number, from, to };
  });
  problems.throwIfAny();
  return mapRows;
}

async function readRows(text: Text, given: LayoutOptions, warn: (message: string) => void): Promise<Row[]> {
  const { dialect, declaresDelimiter } = detectLayout(text, { ...given, rate });
  const rows: Row[] = [];
  let number = 0;
  await new Records(text, dialect, warn).forEachRow((row) => {
    if (++number > Number(declaresDelimiter) && !row.isBlank()) rows.push({ number, cells: row.texts() });
  });
  return rows;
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

/** The rows above the header or, if there is none, above the first pair. A row that names a file is never a title. */
function countTitleRows(rows: readonly Row[]): number {
  const start = rows.slice(0, MAX_TITLE_ROWS + 1);
  const headerAt = start.findIndex(({ cells }) => headerColumns(cells)?.every((column) => !exists(cells[column]!)));
  const counts = [headerAt, start.findIndex(isPair)];
  return counts.find((count) => count >= 0 && !rows.slice(0, count).some(({ cells }) => exists(cells[0]!))) ?? 0;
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
