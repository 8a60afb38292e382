import { readHeaderRecords, readTable, Records, warnOfTitle, type Text } from '@npaths/content';
import type { Options } from '../cli.js';

/** Reads the records that every part repeats. `names` are the columns of a table. */
export async function readHeader(
  text: Text,
  options: Options,
  delimiter: string | undefined,
  warn: (message: string) => void,
): Promise<{ records: Records; header: Buffer[]; names?: string[] }> {
  const headerLines = options['no-header'] ? 0 : options['header-lines'];
  if (options.csv || options['by-column'] !== undefined)
    return readTable(text, { delimiter, noQuotes: options['no-quotes'], headerLines }, warn);
  if (headerLines === undefined) warnOfTitle(text, warn);
  const records = new Records(text);
  return { records, header: await readHeaderRecords(records, headerLines ?? 1) };
}
