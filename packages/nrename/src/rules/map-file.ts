import {
  declaredDelimiter,
  FileBlocks,
  openText,
  parseDelimiter,
  Records,
  refuseCrLineEnds,
  sampleRows,
  splitFields,
  withBlocks,
  withoutLineEnd,
  type Text,
} from '@npaths/core/internal/content';
import { lstatIfExists, Problems, shown, type Path } from '@npaths/core/internal/paths';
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

/** Reads old and new paths from a table as a spreadsheet saves it. */
export async function readMapFile(file: Path, { options, watcher, reporter }: RenameInvocation): Promise<MapRow[]> {
  const meter = { watcher, done: 0, total: 0 };
  const blocks = file === '-' ? new FileBlocks(STDIN, 'stdin', meter) : FileBlocks.open(file, meter);
  const text = await openText(blocks, file, 'nrename --map', options.encoding);
  const rows = await withBlocks(text, () => readRows(text, parseDelimiter(options.delimiter)));

  const firstWide = rows.findIndex(({ cells }) => cells.filter(isFilled).length > 1);
  const above = rows.slice(0, Math.max(0, firstWide));
  // A file whose new name was left out must not pass as a title.
  const titleCount = above.length <= MAX_TITLE_ROWS && !above.some(({ cells }) => exists(cells[0]!)) ? above.length : 0;
  const columns = rows[titleCount] && headerColumns(rows[titleCount].cells);
  if (titleCount > 0 && !columns)
    reporter.note(`${shown(file)}: took ${shown(rows[0]!.cells.join(' ').trim())} as a title`);

  const problems = new Problems();
  const mapRows = rows.slice(titleCount + (columns ? 1 : 0)).map(({ number, cells }) => {
    const [from = '', to = ''] = columns ? columns.map((column) => cells[column]) : cells;
    if (from === '' || to === '' || (!columns && cells.slice(2).some(isFilled))) {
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

async function readRows(text: Text, givenDelimiter: string | undefined): Promise<Row[]> {
  refuseCrLineEnds(text);
  const declared = declaredDelimiter(text);
  const delimiter = givenDelimiter ?? declared ?? likeliestDelimiter(text);
  const rows: Row[] = [];
  let number = 0;
  await new Records(text, delimiter).forEach((bytes, start, end) => {
    const cells = splitFields(withoutLineEnd(text.decode(bytes, start, end)), delimiter);
    if (++number > Number(declared !== undefined) && cells.some(isFilled)) rows.push({ number, cells });
  });
  return rows;
}

/** Names hold commas and semicolons too, so the one wins that gives a header, or files that exist. */
function likeliestDelimiter(text: Text): string {
  const scores = ['\t', ';', ','].map((delimiter) => {
    const rows = sampleRows(text, delimiter, 0).map(({ fields }) => fields);
    const points = rows.map((cells) => {
      if (headerColumns(cells)) return 1000;
      return cells.length < 2 ? 0 : 1 + Number(cells.length === 2) + 2 * Number(exists(cells[0]!));
    });
    return { delimiter, score: points.reduce((sum, value) => sum + value, 0) };
  });
  return scores.reduce((best, next) => (next.score > best.score ? next : best)).delimiter;
}

/** Where the old and the new paths are, if this row is a header. */
function headerColumns(cells: readonly string[]): number[] | undefined {
  const words = cells.map((cell) => cell.toLowerCase().replace(/[\s_-]/g, ''));
  const columns = [OLD_HEADING, NEW_HEADING].map((pattern) => words.findIndex((word) => pattern.test(word)));
  return columns.includes(-1) ? undefined : columns;
}

function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

function exists(path: Path): boolean {
  return !path.includes('\0') && lstatIfExists(path) !== undefined;
}
