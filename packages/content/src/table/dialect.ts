import { display, NpathsError } from '@npaths/core/internal';

/** How a table writes its fields and records. `detectLayout` decides it. */
export interface Dialect {
  readonly delimiter: string;
  /**
   * - `none`: a quote is an ordinary character.
   * - `lenient`: CSV's quotes, and text after a closing quote belongs to the field.
   * - `strict`: such text is an error, because it shows that the file may have no quoting after all.
   */
  readonly quoting: 'none' | 'lenient' | 'strict';
  /** Whether a quote still opens a field after spaces, as in `1, "Doe, J"`. */
  readonly opensAfterSpaces: boolean;
  /** Whether it is typed as `a, b, c`, so that the spaces after a delimiter are no part of a field. */
  isSpaced?: boolean;
  /** Whether a CR ends a record, as LF and CRLF always do. */
  readonly hasCrLineEnds: boolean;
  /** Whether any run of spaces and tabs separates fields, as for `join`. */
  readonly splitsAtBlanks?: boolean;
  /** How many lines at the start are comments, where a quote opens nothing. */
  commentLines?: number;
}

export function unquotedDialect(delimiter: string, hasCrLineEnds: boolean): Dialect {
  return { delimiter, quoting: 'none', opensAfterSpaces: false, hasCrLineEnds };
}

export function parseDelimiter(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  if (/^(\\t|tab)$/i.test(text)) return '\t';
  if (/^[\x01-\x7f]$/.test(text) && !/["\r\n]/.test(text)) return text;
  throw new NpathsError(`--delimiter expected one ASCII character or \\t, got ${display(text)}`);
}
