// With no mode, files that are named as tables may each be a table, or may be the pieces of one, cut anywhere.
import { readSync } from 'node:fs';
import { CR, detectLayout, filledCount, findTop, isFilled, isValue, LF, looseName, withBlocks } from '@npaths/content';
import { NpathsError, onPath, withFile } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import { InputReader, type InputText, type JoinContext } from '../read/input-reader.js';

/** What the two ends of a file show. */
interface Outline {
  readonly firstLine: string;
  /** The cells of its first row after any title. */
  readonly names: ReadonlySet<string>;
  readonly width: number;
  readonly delimiter: string;
  /** `certain` is a header that could not be the rest of a row that was cut. */
  readonly header: 'none' | 'possible' | 'certain';
  /** A `wide` title has lines that could be rows of a table. */
  readonly title: 'none' | 'narrow' | 'wide';
  /** Whether it has nothing but rows of one width. */
  readonly isRegular: boolean;
  readonly endsWith: 'line end' | 'whole row' | 'cut row';
}

/** If so many files do not repeat the first one's header, none is expected to. */
const COMPARED_FILES = 8;
const TAIL_BYTES = 16 * 1024;

export async function modeForTables(
  inputs: readonly Input[],
  context: JoinContext,
): Promise<'csv' | 'lines' | 'bytes'> {
  const outlines: Outline[] = [];
  for (const input of inputs) {
    const outline = input.isRereadable ? await readOutline(input, context) : 'not text';
    if (outline === 'not text') return 'bytes';
    if (outline === 'empty') continue;
    if (outlines.push(outline) > 1 && repeatsTop(outlines[0]!, outlines.at(-2)!, outline)) return 'csv';
    if (outlines.length === COMPARED_FILES) break;
  }
  const [first, second] = outlines;
  if (first === undefined || second === undefined) return 'bytes';
  if (outlines.slice(0, -1).some(({ endsWith }) => endsWith === 'cut row')) return 'bytes';
  if (outlines.every(({ header }) => header === 'certain')) return 'csv';
  // Exports with no header must not run into each other where a last newline is missing.
  const areAlike = outlines.every(({ isRegular, width }) => isRegular && width > 1 && width === first.width);
  if (areAlike && outlines.some(({ delimiter }) => delimiter !== first.delimiter)) return 'csv';
  return areAlike && (first.header === 'none' || first.endsWith === 'whole row') ? 'lines' : 'bytes';
}

function repeatsTop(first: Outline, previous: Outline, later: Outline): boolean {
  if (first.firstLine === later.firstLine && (first.header !== 'none' || first.title !== 'none')) return true;
  // As `Statement, January` and `Statement, February`. A piece may start with one of its file's comments.
  const areTitled = [first, later].every(({ title, header }) => title === 'narrow' && header === 'none');
  if (areTitled && !first.firstLine.startsWith('#') && later.firstLine.startsWith(first.firstLine.slice(0, 4)))
    return true;
  const shared = [...later.names].filter((name) => first.names.has(name)).length;
  const mayBePiece = previous.endsWith === 'cut row' || (later.title === 'wide' && first.title !== 'wide');
  if (first.header === 'none' || shared === 0 || (mayBePiece && later.title !== 'none')) return false;
  if (shared === first.names.size && shared === later.names.size) return true;
  if (mayBePiece || later.header === 'none') return false;
  return shared > first.names.size / 2 || (first.header === 'certain' && later.header === 'certain');
}

function readOutline(input: Input, context: JoinContext): Promise<Outline | 'empty' | 'not text'> {
  const read = async (holds?: 'table'): Promise<Outline | 'empty'> =>
    withBlocks(await new InputReader(context).open(input, holds), (text) => {
      // A table's sample goes on to the end of a very wide header.
      const isCutShort = !holds && !text.isSampleWhole && !text.sample.includes(LF) && !text.sample.includes(CR);
      return isCutShort ? read('table') : Promise.resolve(outlineOf(text));
    });
  return context.files.sources.unmetered(read).catch((error: unknown) => {
    // Such as a piece of a compressed file.
    if (error instanceof NpathsError && error.code === 'NPATHS_INVALID') return 'not text' as const;
    throw error;
  });
}

function outlineOf(text: InputText): Outline | 'empty' {
  const { dialect, rows } = detectLayout(text);
  const { start, end, isAssumed, problem } = findTop(rows);
  const table = rows.filter(({ index }) => index >= start).map(({ fields }) => fields);
  const [fields] = table;
  if (fields === undefined) return 'empty';
  const isRegular = table.every((row) => row.length === fields.length && !row.some((cell) => /[\0\n]/.test(cell)));
  const isClean = fields.length === table[1]?.length && !fields.some((cell) => isValue(cell) || cell.includes('"'));
  const isTitleWide = rows.some((row) => row.index < start && filledCount(row.fields) >= Math.min(3, fields.length));
  const lastLine = /(?<![^\r\n])[^\r\n]*$/.exec(readTail(text))![0].replace(/"[^"]*"/g, '');
  const isLastWhole = !lastLine.includes('"') && lastLine.split(dialect.delimiter).length === fields.length;
  return {
    firstLine: rows[0]!.fields.join(),
    title: start === rows[0]!.index ? 'none' : isTitleWide ? 'wide' : 'narrow',
    names: new Set(fields.filter(isFilled).map(looseName)),
    width: fields.length,
    delimiter: dialect.delimiter,
    header: end === start ? 'none' : isClean && !isAssumed && !problem ? 'certain' : 'possible',
    isRegular: isRegular && start === 0,
    endsWith: lastLine === '' ? 'line end' : isLastWhole ? 'whole row' : 'cut row',
  };
}

/** The later pieces of a compressed file or of UTF-16 are no text, so the end of such a file does not matter. */
function readTail({ path, size, sample, isSampleWhole, isCompressed, savedAs }: InputText): string {
  if (isSampleWhole) return sample.toString('latin1');
  if (isCompressed || savedAs !== 'bytes') return '';
  const tail = Buffer.alloc(TAIL_BYTES);
  const length = onPath(path, () =>
    withFile(path, 'r', (fd) => readSync(fd, tail, 0, TAIL_BYTES, Math.max(0, size - TAIL_BYTES))),
  );
  return tail.toString('latin1', 0, length);
}
