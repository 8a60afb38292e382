import { BLOCK_BYTES, findColumns, RowKeys, tidyKey, type Row } from '@npaths/content';
import { pathError, shown } from '@npaths/core/internal/paths';
import type { Key } from '../parts/naming.js';
import type { Part } from '../parts/parts.js';
import type { Body } from './body.js';

/** Where keys share parts, as timestamps do in a file for each month, there may be a new key in every row. */
const MAX_REMEMBERED_BYTES = 8 * BLOCK_BYTES;
const BYTES_PER_KEY = 32;

/** With `sharesParts`, the template may give several keys one name. */
export async function splitByColumn(
  { records, names, parts, warn }: Body,
  wanted: string,
  sharesParts: boolean,
): Promise<void> {
  const { path } = records.text;
  if (names?.length === 0) return;
  const columns = findColumns(names, wanted, path);
  const width = names?.length ?? Infinity;
  const lastColumn = Math.max(...columns);
  let hasColumns = names !== undefined;
  let keys = new RowKeys(columns);
  let partsByKey: Part[] = [];
  let rememberedBytes = 0;
  const addKey = (row: Row): void => {
    const key = keyOf(row, columns);
    partsByKey.push(sharesParts ? parts.forKey(key, row.line) : parts.add(key, row.line));
    if (sharesParts) rememberedBytes += BYTES_PER_KEY + key.key!.length;
  };
  parts.interleave();
  await records.forEachRow(
    (row) => {
      // Quotes show that the empty values are meant.
      if (!row.hasQuotes && row.isBlank()) return;
      row.checkWidth(width);
      hasColumns ||= row.count > lastColumn;
      const number = keys.numberOf(row);
      if (number === partsByKey.length) addKey(row);
      parts.write(partsByKey[number]!, row.bytes, row.start, row.end);
    },
    () => {
      if (rememberedBytes > MAX_REMEMBERED_BYTES) [keys, partsByKey, rememberedBytes] = [new RowKeys(columns), [], 0];
      return parts.catchUp();
    },
  );
  if (!hasColumns && parts.list.length > 0)
    throw pathError(path, `no record has a column ${lastColumn + 1}; is --delimiter needed?`);
  if (parts.list.some(({ key }) => !key!.isWellFormed()))
    warn('some keys are not UTF-8, and nor are their names; --encoding names the code page');
  const alike = findAlikeKeys(parts.list);
  if (alike)
    warn(
      `the keys ${alike.map(shown).join(' and ')} differ only in spaces or in the Unicode form of an accent, and got a part each; {key|trim|nfc} in --to puts them together`,
    );
}

function findAlikeKeys(parts: readonly Part[]): [string, string] | undefined {
  const tidy = (key: string): string => (/[^!-~]/.test(key) ? key.split('_').map(tidyKey).join('_') : key);
  // Holding only the untidy keys takes no memory for most tables.
  const untidy = new Map<string, string>();
  for (const { key = '' } of parts) if (tidy(key) !== key) untidy.set(tidy(key), key);
  for (const { key = '' } of untidy.size > 0 ? parts : []) {
    const other = untidy.get(tidy(key)) ?? key;
    if (other !== key) return [key, other];
  }
  return undefined;
}

function keyOf(row: Row, columns: readonly number[]): Key {
  const values = columns.map((column) => row.text(column));
  const key = values.join('_');
  if (values.length === 1 || !values.some((value) => value.includes('_'))) return { key };
  return { key, exactKey: values.map((value) => value.replaceAll('_', '\0')).join('_') };
}
