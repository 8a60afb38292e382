import { BLOCK_BYTES, findColumns, KeyTable, keyText, RowKey, type Row } from '@npaths/content';
import { pathError } from '@npaths/core/internal';
import type { Key } from '../parts/naming.js';
import type { Part } from '../parts/parts.js';
import type { Body } from './body.js';

/** Where keys share parts, as timestamps do in a file for each month, there may be a new key in every row. */
const MAX_REMEMBERED_BYTES = 8 * BLOCK_BYTES;

/** With `mayMergeKeys`, the template may give several keys one name. */
export async function splitByColumn(
  { records, names, parts }: Body,
  wanted: string,
  mayMergeKeys: boolean,
): Promise<void> {
  const { path, sample } = records.text;
  if (names?.length === 0 || sample.length === 0) return;
  const columns = findColumns(names, wanted, path);
  const width = names?.length ?? Infinity;
  const lastColumn = Math.max(...columns);
  let hasColumns = names !== undefined;
  // A key is decoded only when its bytes are new. Each entry holds the index of its part, plus one.
  const bytes = new RowKey(columns, false);
  let seen = new KeyTable(1);
  const partOf = (row: Row): Part => {
    bytes.read(row);
    const entry = seen.findOrAdd(bytes.bytes, bytes.start, bytes.end);
    if (seen.store.words[entry] === 0) {
      const key = keyOf(row, columns);
      seen.store.words[entry] = (mayMergeKeys ? parts.forName(key, row.line) : parts.forKey(key, row.line)).index + 1;
    }
    return parts.list[seen.store.words[entry]! - 1]!;
  };
  parts.interleave();
  await records.forEachRow(
    (row) => {
      // Quotes show that the empty values are meant.
      if (!row.hasQuotes && row.isBlank()) return;
      row.checkWidth(width);
      hasColumns ||= row.count > lastColumn;
      parts.write(partOf(row), row.bytes, row.start, row.end);
    },
    () => {
      if (mayMergeKeys && seen.byteLength > MAX_REMEMBERED_BYTES) seen = new KeyTable(1);
      return parts.catchUp();
    },
  );
  if (!hasColumns && parts.hasWritten)
    throw pathError(path, `no record has a column ${lastColumn + 1}; is --delimiter needed?`);
}

function keyOf(row: Row, columns: readonly number[]): Key {
  const values = columns.map((column) => keyText(row, column));
  const key = values.join('_');
  if (values.length === 1 || !values.some((value) => value.includes('_'))) return { key };
  return { key, exactKey: values.map((value) => value.replaceAll('_', '\0')).join('_') };
}
