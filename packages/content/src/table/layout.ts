import { detectDialect } from './detect-dialect.js';
import type { Dialect } from './dialect.js';
import { findHeader, type HeaderGuess } from './find-header.js';
import { hasCrLineEnds } from '../text/line-ends.js';
import { isFilled, sampleRows, type SampleRow } from './sample.js';
import type { Text } from '../text/text.js';

/** How a table is written and where its header is, as far as its start shows. */
export interface Layout {
  readonly dialect: Dialect;
  /** Whether the first line is Excel's `sep=;`. */
  readonly declaresDelimiter: boolean;
  /** Which record, from 0, names the columns. */
  readonly namesAt: number;
  /** The first text above those names, if there is any. */
  readonly title: string | undefined;
  /** False if what was taken for a title could also be the start of the table. */
  readonly isHeaderCertain: boolean;
  /** The first rows, from the names on. */
  readonly rows: readonly SampleRow[];
}

export interface LayoutOptions {
  readonly delimiter?: string | undefined;
  readonly noQuotes?: boolean | undefined;
  /** For a caller who knows what the table should hold: the delimiter with the highest rating wins. */
  readonly rate?: (rows: readonly SampleRow[], delimiter: string) => number;
}

interface Candidate {
  readonly dialect: Dialect;
  readonly rows: readonly SampleRow[];
  readonly header: HeaderGuess;
}

// Commas come last, so that they lose a tie: they also stand in decimals and in prose.
const DELIMITERS = ['\t', ';', '|', ','];
const DECLARATION = /^"?sep=([\t -!#-~])"?[\r\n]/i;
const TSV_NAME = /\.(tsv|tab)(\.\w+)?$/i;

/** The one place that decides how a table is read. */
export function detectLayout(text: Text, { delimiter, noQuotes = false, rate }: LayoutOptions = {}): Layout {
  const declared = declaredDelimiter(text);
  const endsAtCr = hasCrLineEnds(text);
  const readWith = (candidate: string): Candidate => {
    const dialect = detectDialect(text, candidate, endsAtCr, noQuotes);
    const rows = sampleRows(text, dialect).filter(({ index }) => index > 0 || declared === undefined);
    return { dialect, rows, header: findHeader(rows, candidate) };
  };
  const known = delimiter ?? declared;
  const candidates = known ? [] : DELIMITERS.filter((candidate) => text.sample.includes(candidate)).map(readWith);
  const scores = candidates.map((one) => (rate ? rate(one.rows, one.dialect.delimiter) : score(one, candidates, text)));
  const best = Math.max(0, ...scores);
  // What does not split the header is only a character in a table of one column.
  const { dialect, rows, header } =
    best > 0 ? candidates[scores.indexOf(best)]! : readWith(known ?? (TSV_NAME.test(text.path) ? '\t' : ','));
  return {
    dialect,
    declaresDelimiter: declared !== undefined,
    namesAt: rows[header.at]?.index ?? Number(declared !== undefined),
    title: header.at > 0 ? rows[0]!.fields.find(isFilled) : undefined,
    isHeaderCertain: header.isCertain,
    rows: rows.slice(header.at),
  };
}

export function declaredDelimiter(text: Text): string | undefined {
  return DECLARATION.exec(text.decode(text.sample, 0, Math.min(32, text.sample.length)))?.[1];
}

/** Highest for a delimiter that splits the header and gives the rows its width. 0 for one that cannot be right. */
function score({ dialect, rows, header }: Candidate, all: readonly Candidate[], text: Text): number {
  const names = rows[header.at];
  if (names === undefined || names.fields.length < 2) return 0;
  if (header.at > 0 && all.some((other) => splitsFromFirstLine(other, names.index))) return 0;
  const width = names.fields.length;
  const table = rows.slice(header.at);
  const alike = table.filter(({ fields }) => fields.length === width).length;
  // A quote in the middle of a name is a sign of having cut in the wrong places.
  const hasStrayQuote = names.fields.some((field) => /[\t;|,]"/.test(field));
  // Values rarely hold a tab. Ties go to a tab, then to a table with no title, and then to the wider one.
  const tabBonus = dialect.delimiter !== '\t' ? 0 : TSV_NAME.test(text.path) ? 1 : 0.02;
  return (alike / table.length) * (hasStrayQuote ? 0.5 : 1) + tabBonus + (header.at === 0 ? 0.01 : 0) + width / 1e6;
}

/** Whether this reading needs no title: it splits the first line, the record at `index`, and most of the others. */
function splitsFromFirstLine({ rows, header }: Candidate, index: number): boolean {
  const split = rows.filter(({ fields }) => fields.length > 1);
  return (
    header.at === 0 &&
    split[0] === rows[0] &&
    split.some((row) => row.index === index) &&
    split.length > rows.length / 2
  );
}
