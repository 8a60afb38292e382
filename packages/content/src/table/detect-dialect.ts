import { CR, QUOTE } from '../text/encoding.js';
import type { Text } from '../text/text.js';
import { CsvScanner } from './csv-scanner.js';
import { unquotedDialect, type Dialect } from './dialect.js';
import { Row } from './row.js';

/** What the whole sample looks like in one dialect. */
interface Reading {
  rowCount: number;
  /** The commonest number of fields, and how many rows have another. */
  width: number;
  irregularRows: number;
  /** Fields that start with a quote but are not well formed, such as `"Best" of`. */
  malformedFields: number;
  /** Whether a field has a quote that does not open it, such as `36" tv`. */
  hasBareQuote: boolean;
  /** Whether a well-formed field holds a delimiter or a line end. */
  hasQuotedSeparator: boolean;
  isFirstRowQuoted: boolean;
  /** How many line ends a quote has passed that is still open where the sample ends. */
  openLines: number;
}

/** Files with these delimiters often have no quoting, as their fields rarely hold one. */
const OFTEN_UNQUOTED = ['\t', '|'];
const MAX_OPEN_LINES = 3;

/** The line ends and the quoting that fit the sample, if this is the delimiter. */
export function detectDialect(text: Text, delimiter: string, hasCrLineEnds: boolean, noQuotes: boolean): Dialect {
  const withLineEnds = (endsAtCr: boolean): Dialect => {
    const unquoted = unquotedDialect(delimiter, endsAtCr);
    return noQuotes ? unquoted : detectQuoting(text, unquoted);
  };
  const dialect = withLineEnds(hasCrLineEnds);
  const start = hasCrLineEnds || !text.sample.includes(CR) ? '' : text.decode(text.sample);
  if (!/\r[^\r\n]/.test(start)) return dialect;
  // The file has both LF and CR alone. A CR ends lines if it ends the first, or if the table is no less regular for that.
  const mixed = withLineEnds(true);
  const [atLf, atBoth] = [read(text, dialect), read(text, mixed)];
  const addedRows = atBoth.rowCount - atLf.rowCount;
  const endsFirstLines = addedRows > 1 && /^[^"\r\n]*\r[^\r\n]/.test(start);
  const isRegular = addedRows > 0 && atBoth.irregularRows <= atLf.irregularRows;
  return atBoth.width > 1 && (isRegular || endsFirstLines) ? mixed : dialect;
}

/** Visits the records that are not blank, until `visit` returns false. Returns the scanner, as it was left. */
export function scanSample(text: Text, dialect: Dialect, visit: (row: Row, index: number) => unknown): CsvScanner {
  const { sample, isSampleWhole } = text;
  const scanner = new CsvScanner(text.encoding, dialect);
  const row = new Row(text, dialect);
  let hasRow = false;
  for (let at = 0, index = 0; at < sample.length; at = row.end, index++) {
    row.line = scanner.line;
    const end = scanner.scan(sample, at, sample.length, 1);
    // A record that the sample cuts short is only better than none.
    if (end === -1 && !isSampleWhole && hasRow) break;
    row.parse(sample, at, end === -1 ? sample.length : end);
    if (row.isBlank()) continue;
    hasRow = true;
    if (visit(row, index) === false) break;
  }
  return scanner;
}

function detectQuoting(text: Text, unquoted: Dialect): Dialect {
  const { delimiter, hasCrLineEnds } = unquoted;
  const isTab = delimiter === '\t';
  const lenient: Dialect = {
    delimiter,
    quoting: 'lenient',
    opensAfterSpaces: !isTab && delimiter !== ' ',
    hasCrLineEnds,
  };
  const usual: Dialect = isTab ? { ...lenient, quoting: 'strict' } : lenient;
  if (!text.sample.includes(QUOTE)) return usual;
  if (OFTEN_UNQUOTED.includes(delimiter)) {
    const quoted = read(text, lenient);
    const isMalformed = quoted.malformedFields > 0 || (isTab && quoted.hasBareQuote);
    if (!isMalformed && quoted.openLines <= MAX_OPEN_LINES) return usual;
    const plain = read(text, unquoted);
    if (!isMalformed) return plain.irregularRows === 0 && plain.width > 1 ? unquoted : usual;
    const needsQuotes = quoted.hasQuotedSeparator && plain.irregularRows > quoted.irregularRows;
    return needsQuotes || quoted.isFirstRowQuoted ? lenient : unquoted;
  }
  if (!lenient.opensAfterSpaces || !text.decode(text.sample).includes(`${delimiter} "`)) return lenient;
  const unspaced: Dialect = { ...lenient, opensAfterSpaces: false };
  const faults = ({ malformedFields, irregularRows, openLines }: Reading): number =>
    malformedFields + 2 * irregularRows + Number(openLines > MAX_OPEN_LINES);
  return faults(read(text, unspaced)) < faults(read(text, lenient)) ? unspaced : lenient;
}

function read(text: Text, dialect: Dialect): Reading {
  const reading: Reading = {
    rowCount: 0,
    width: 0,
    irregularRows: 0,
    malformedFields: 0,
    openLines: 0,
    hasBareQuote: false,
    hasQuotedSeparator: false,
    isFirstRowQuoted: false,
  };
  const rowsByWidth = new Map<number, number>();
  let regularRows = 0;
  const { line, openQuoteLine = line } = scanSample(text, dialect, (row) => {
    const alike = (rowsByWidth.get(row.count) ?? 0) + 1;
    rowsByWidth.set(row.count, alike);
    if (alike > regularRows) [regularRows, reading.width] = [alike, row.count];
    if (dialect.quoting !== 'none') countQuotes(row, reading);
    reading.rowCount++;
  });
  return { ...reading, irregularRows: reading.rowCount - regularRows, openLines: line - openQuoteLine };
}

function countQuotes(row: Row, reading: Reading): void {
  if (!row.bytes.subarray(row.start, row.end).includes(QUOTE)) return;
  const { delimiter, opensAfterSpaces } = row.dialect;
  let isAllQuoted = true;
  for (let index = 0; index < row.count; index++) {
    const raw = row.raw(index);
    if (row.isQuoted(index)) reading.hasQuotedSeparator ||= raw.includes(delimiter) || /[\r\n]/.test(raw);
    else {
      isAllQuoted &&= raw === '';
      if ((opensAfterSpaces ? raw.trimStart() : raw).startsWith('"')) reading.malformedFields++;
      else reading.hasBareQuote ||= raw.includes('"');
    }
  }
  if (reading.rowCount === 0) reading.isFirstRowQuoted = isAllQuoted;
}
