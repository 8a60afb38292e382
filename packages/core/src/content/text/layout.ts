import { pathError, shown } from '../../paths/errors.js';
import { isBlankRecord, splitFields } from './csv.js';
import { withoutLineEnd } from './records.js';
import { createScanner } from './scanner.js';
import type { Text } from './text.js';

/** How a table is laid out, as far as its start shows. */
export interface Layout {
  readonly delimiter: string;
  /** Whether the first line is Excel's `sep=;`. */
  readonly declaresDelimiter: boolean;
  /** Which record, from 0, names the columns. */
  readonly namesAt: number;
  /** The first text above those names, if there is any. */
  readonly title: string | undefined;
}

// Commas come last, so that they lose a tie: they also stand in decimals and in prose.
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLED_RECORDS = 24;
const DECLARATION = /^"?sep=([\t -!#-~])"?\r?\n/i;

export function declaredDelimiter(text: Text): string | undefined {
  return DECLARATION.exec(text.decode(text.sample, 0, Math.min(32, text.sample.length)))?.[1];
}

export function detectLayout(text: Text, givenDelimiter?: string): Layout {
  refuseCrLineEnds(text);
  const declared = declaredDelimiter(text);
  const known = givenDelimiter ?? declared;
  const candidates = known ? [known] : DELIMITERS.filter((delimiter) => text.sample.includes(delimiter));
  const readings = (candidates.length > 0 ? candidates : [',']).map((delimiter) => {
    const rows = sampleRows(text, delimiter, declared === undefined ? 0 : 1);
    return { delimiter, rows, score: score(rows) };
  });
  const best = readings.reduce((one, other) => (other.score > one.score ? other : one));
  // What splits neither the header nor most rows is just a character in a table of one column.
  const delimiter = known ?? (best.score > 0 ? best.delimiter : ',');
  const rows = delimiter === best.delimiter ? best.rows : sampleRows(text, delimiter, 0);
  const titleRows = countTitleRows(rows);
  return {
    delimiter,
    declaresDelimiter: declared !== undefined,
    namesAt: rows[titleRows]?.index ?? Number(declared !== undefined),
    title: titleRows > 0 ? rows[0]!.fields[0] : undefined,
  };
}

/** A whole file would pass as one record, and so as a header with nothing below it. */
export function refuseCrLineEnds(text: Text): void {
  if (!hasCrLineEnds(text)) return;
  throw pathError(
    text.path,
    `its lines end in CR alone, as on old Macs; convert it first: tr '\\r' '\\n' < ${shown(text.path)}`,
  );
}

export function hasCrLineEnds({ sample, decode }: Text): boolean {
  if (!sample.includes('\r')) return false;
  // A cell may hold a line feed even so.
  const unquoted = decode(sample).replace(/"[^"]*"/g, '');
  return !unquoted.includes('\n') && /\r./s.test(unquoted);
}

interface Row {
  readonly index: number;
  readonly fields: string[];
}

/** The first records that are not blank, as they read with this delimiter. */
export function sampleRows(
  { sample, isSampleWhole, encoding, decode }: Text,
  delimiter: string,
  skipped: number,
): Row[] {
  const scanner = createScanner(encoding, delimiter);
  const rows: Row[] = [];
  for (let at = 0, index = 0; at < sample.length && rows.length < SAMPLED_RECORDS; index++) {
    const end = scanner.scan(sample, at, sample.length, 1);
    if (end === -1 && !isSampleWhole && rows.length > 0) break;
    const record = withoutLineEnd(decode(sample, at, end === -1 ? sample.length : end));
    if (index >= skipped && !isBlankRecord(record, delimiter))
      rows.push({ index, fields: splitFields(record, delimiter) });
    at = end === -1 ? sample.length : end;
  }
  return rows;
}

/** Highest for a delimiter that splits the header and gives the rows the same width. */
function score(rows: readonly Row[]): number {
  const width = rows[countTitleRows(rows)]?.fields.length ?? 0;
  if (width < 2) return 0;
  const alike = rows.filter(({ fields }) => fields.length === width).length;
  // A quote in the middle of a field is a sign of having cut in the wrong places.
  const strayQuotes = rows[0]!.fields.some((field) => /[\t;|,]"/.test(field)) ? 0.5 : 0;
  return alike + (rows[0]!.fields.length === width ? 0.5 : 0) - strayQuotes + width / 1e6;
}

/** Rows above the header have a cell or two, where the table has more. */
function countTitleRows(rows: readonly Row[]): number {
  const filled = ({ fields }: Row): number => fields.findLastIndex((field) => field.trim() !== '') + 1;
  const start = rows.findIndex((row) => filled(row) > 1);
  if (start === -1) return 0;
  const width = Math.max(...rows.map(({ fields }) => fields.length));
  // A title with a comma in it is told by a much wider, regular table.
  const wide = rows.findIndex((row) => filled(row) === width);
  const isRegularFrom = (from: number): boolean => rows.slice(from).every(({ fields }) => fields.length === width);
  if (wide > start && rows.slice(0, wide).every((row) => filled(row) <= width / 2) && isRegularFrom(wide)) return wide;
  const table = rows.slice(start);
  const alike = table.filter(({ fields }) => fields.length === table[0]!.fields.length).length;
  return alike > table.length / 2 && alike >= start ? start : 0;
}
