import {
  doubtFirstLine,
  findDoubt,
  readHeaderRecords,
  readTable,
  Records,
  type TableOptions,
  type Text,
} from '@npaths/content';
import { pathError } from '@npaths/core/internal/paths';

export interface HeaderOptions extends TableOptions {
  readonly isCsv: boolean;
}

export interface Header {
  /** What follows the header. */
  readonly records: Records;
  /** The records that every part repeats. */
  readonly header: readonly Buffer[];
  /** The columns of a table. */
  readonly names?: readonly string[] | undefined;
  /** Why a header that was guessed may be none. */
  readonly doubt?: string | undefined;
}

// What some program takes for a line end, with text after it.
const INNER_LINE_END = /[\0\n-\r\x1e\x85\u2028]\s*\S/;

export async function readHeader(text: Text, options: HeaderOptions, warn: (message: string) => void): Promise<Header> {
  const { isCsv, headerLines } = options;
  const isGuessed = headerLines === undefined;
  if (isCsv) {
    const table = await readTable(text, options, warn);
    return { ...table, doubt: isGuessed ? findDoubt(table.layout)?.message : undefined };
  }
  const records = new Records(text);
  const header = await readHeaderRecords(records, headerLines ?? 1);
  return { records, header, doubt: isGuessed ? doubtFirstLine(text) : undefined };
}

/** For a source that gave no parts, which is right only if all that it has is a header. */
export function checkBareHeader(
  { records: { text }, header, doubt }: Header,
  { headerLines }: HeaderOptions,
  warn: (message: string) => void,
): void {
  const refuse = (cause: string): never => {
    throw pathError(text.path, `would give no parts, as all of it was taken for the header: ${cause}`);
  };
  if (doubt !== undefined) refuse(doubt);
  if (header.length > 1 && header.length < (headerLines ?? 0)) refuse('it is shorter than --header-lines says');
  if (headerLines === undefined && header.some((record) => INNER_LINE_END.test(text.decode(record))))
    refuse('that spans several lines; check its quotes and line ends, or use --header-lines 1 if it has no rows');
  if (header.length > 1) warn(`gives no parts, as all its ${header.length} lines were taken for the header`);
}
