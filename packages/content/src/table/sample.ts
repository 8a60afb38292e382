import { CsvScanner } from './csv-scanner.js';
import type { Dialect } from './dialect.js';
import { Row } from './row.js';
import type { Text } from '../text/text.js';

/** A record from the start of a file. */
export interface SampleRow {
  /** Counts records from 0, blank ones too. */
  readonly index: number;
  readonly line: number;
  readonly fields: readonly string[];
}

const SAMPLED_ROWS = 100;

/** The first records that are not blank, as they read in this dialect. `linesAbove` precede the text in its file. */
export function sampleRows(text: Text, dialect: Dialect, linesAbove: number): SampleRow[] {
  const rows: SampleRow[] = [];
  scanSample(
    text,
    dialect,
    (row, index) =>
      rows.push({ index: linesAbove + index, line: linesAbove + row.line, fields: row.texts() }) < SAMPLED_ROWS,
  );
  return rows;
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

export function isFilled(field: string): boolean {
  return field.trim() !== '';
}

/** The number of fields without the empty ones at the end. */
export function usedWidth(fields: readonly string[]): number {
  return fields.findLastIndex(isFilled) + 1;
}
