import { findColumn, hasColumn, isColumnNumber } from '@npaths/content';
import { display, NpathsError, pathError, plural } from '@npaths/core/internal';
import type { InputTable } from '../read/table.js';

/** For each column of the key, its name in each file. Later files may use any of the names. */
type KeySpec = readonly (readonly string[])[];

/** Which columns `--on` means in each table. An empty table has none to check. */
export function findKeyColumns(tables: readonly InputTable[], on: string, mayBeCsv: boolean): number[][] {
  const unsplit = mayBeCsv ? tables.find(looksLikeCsv) : undefined;
  if (unsplit)
    throw pathError(
      unsplit.text.path,
      "its first line looks like CSV; give --csv, or --delimiter ' ' if it is one field",
    );
  const byColumn = on.split(',').map((column) => column.split('='));
  const fits = (spec: KeySpec): boolean =>
    tables.every((table, file) => table.width === 0 || spec.every((names) => has(table, nameIn(table, file, names))));
  // A column with that very name wins. Then come id=buyer,day=date and id,day=buyer,date.
  const spec = [[[on]], [on.split('=')], byColumn, byFile(on)].find((one) => one.length > 0 && fits(one)) ?? byColumn;
  const most = Math.max(...spec.map((names) => names.length));
  if (most > tables.length)
    throw new NpathsError(
      `--on ${display(on)} names a column in each of ${most} files, but there are ${tables.length}`,
    );
  return tables.map((table, file) => {
    if (table.width === 0) return [...spec.keys()];
    return spec.map((names) => findKeyColumn(table, nameIn(table, file, names)));
  });
}

export function isNumbersOnly(on: string): boolean {
  return on.split(/[,=]/).every(isColumnNumber);
}

/** Empty unless every file is given the same number of columns. */
function byFile(on: string): KeySpec {
  const files = on.split('=').map((file) => file.split(','));
  if (files.some(({ length }) => length !== files[0]!.length)) return [];
  return files[0]!.map((_, column) => files.map((names) => names[column]!));
}

function nameIn(table: InputTable, file: number, names: readonly string[]): string {
  return names[file] ?? names.findLast((name) => has(table, name)) ?? names.at(-1)!;
}

function has({ names, width }: InputTable, name: string): boolean {
  return (names !== undefined && hasColumn(names, name)) || (isColumnNumber(name) && Number(name) <= width);
}

function findKeyColumn({ names, text, width }: InputTable, name: string): number {
  if (names) return findColumn(names, name, text.path);
  if (!isColumnNumber(name))
    throw pathError(text.path, `has no header, so --on expected a column number, got ${display(name)}`);
  if (Number(name) > width)
    throw pathError(text.path, `its first line has no field ${name}, only ${plural(width, 'field')}`);
  return Number(name) - 1;
}

function looksLikeCsv({ width, rows, names }: InputTable): boolean {
  return width === 1 && /[,;|]/.test((names ?? rows[0]!.fields)[0]!);
}
