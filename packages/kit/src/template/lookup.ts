// The filter `lookup`. A header needs no finding: it is one more row, whose first cell is no file's key.
import {
  detectLayout,
  filledCount,
  findColumn,
  forEachFilledRow,
  hasColumn,
  hasTableName,
  isColumnNumber,
  refuseUnlessUnicode,
  withOptionFile,
} from '@npaths/content';
import { getOrAdd, groupBy, isMissing, nameStart, pathError, pathRules, shown, type Path } from '@npaths/core/internal';

export interface Lookup {
  valueOf(key: string): string | undefined;
  /** Refuses a key that has no row if a row that no key has is nearly the same, as 7 is for 007. */
  refuseNearMisses(keys: readonly string[]): void;
}

/** The cells of each row, by its first. */
interface Sheet {
  readonly rows: Map<string, string[][]>;
  /** The first rows, one of which may name the columns. */
  readonly top: readonly (readonly string[])[];
  readonly isList: boolean;
}

// A pipe can be read only once, and several templates may name it.
const sheets = new Map<Path, Promise<Sheet>>();

/** `argument` is `FILE` or `FILE:COLUMN`. An extension is found in any case, and with or without its dot. */
export async function loadLookup(
  argument: string,
  isExtension: boolean,
  encoding: string | undefined,
): Promise<Lookup> {
  const cut = isMissing(argument)
    ? argument.indexOf(':', pathRules.rootOf(pathRules.withSlashes(argument)).length)
    : -1;
  const path = pathRules.fromNative(cut === -1 ? argument : argument.slice(0, cut));
  const sheet = await getOrAdd(sheets, path, () => readSheet(path, encoding));
  const column = cut === -1 ? Number(!sheet.isList) : columnOf(sheet, argument.slice(cut + 1), path);
  const keyOf = isExtension ? (key: string) => key.replace(/^\*?\./, '').toLowerCase() : String;
  const rows = isExtension ? groupBy([...sheet.rows.values()].flat(), ([key]) => keyOf(key!)) : sheet.rows;
  const valueOf = (key: string): string | undefined => {
    const cells = rows.get(keyOf(key.trim().normalize()))?.map((row) => (column === 0 ? key : row[column]));
    const values = [...new Set(cells?.filter(Boolean))] as string[];
    if (values.length > 1)
      throw pathError(path, `its rows for ${shown(key)} disagree: ${values.slice(0, 2).map(shown).join(' and ')}`);
    return values[0];
  };
  return {
    valueOf,
    refuseNearMisses: (keys) =>
      refuseNearMisses(
        keys.map((key) => keyOf(key)),
        rows,
        path,
      ),
  };
}

function refuseNearMisses(keys: readonly string[], rows: ReadonlyMap<string, unknown>, path: Path): void {
  const used = new Set(keys.map((key) => key.trim().normalize()));
  const unused = [...rows.keys()].filter((row) => !used.has(row));
  const whole = new Map(unused.map((row) => [formsOf(row)[0]!, row]));
  const shortened = new Map(unused.flatMap((row) => formsOf(row).map((form) => [form, row])));
  for (const key of used) {
    const forms = rows.has(key) ? [] : formsOf(key);
    const row = shortened.get(forms[0]!) ?? forms.map((form) => whole.get(form)).find(Boolean);
    if (row !== undefined)
      throw pathError(
        path,
        `has no row for ${shown(key)}, but one for ${shown(row)}; write the two alike, or remove that row`,
      );
  }
}

/** In lower case and without leading zeros: the text, its last name, and that without its extension. */
function formsOf(key: string): string[] {
  const text = key.toLowerCase().replace(/^\.\/|(?<!\d)0+(?=\d)/g, '');
  const name = text.slice(nameStart(text));
  return [text, name, name.replace(/(?<=.)\.[a-z]\w*$/, '')];
}

function readSheet(path: Path, encoding: string | undefined): Promise<Sheet> {
  return withOptionFile({ path, option: 'nrename', encoding }, 'table', async (text) => {
    const layout = detectLayout(text);
    const top = layout.rows.map(({ fields }) => fields);
    const isWide = (fields: readonly string[]): boolean => filledCount(fields) > 1;
    // Names hold commas too, so a file of another name is a table only if most of its rows have two cells.
    const isList = hasTableName(path) ? !top.some(isWide) : top.filter(isWide).length <= top.length / 2;
    const rows = new Map<string, string[][]>();
    const add = (cells: string[]): unknown => getOrAdd(rows, cells[0]!.normalize(), () => []).push(cells);
    await forEachFilledRow(text, layout, (row) => {
      const line = text.decode(row.bytes, row.start, row.end).trim();
      refuseUnlessUnicode(line, path);
      if (!hasTableName(path) && (isList || row.count > 1)) add([line, line]);
      if (!isList || row.count === 1 || hasTableName(path)) add(row.texts().map((cell) => cell.trim()));
    });
    // A failed export leaves such a file, and '!{name|lookup:keep.txt}' would then choose every path.
    if (rows.size === 0)
      throw pathError(path, 'is empty, so nothing can be looked up; if that is meant, give it a title');
    return { rows, top, isList };
  });
}

/** The widest row that has the name is the header: a setting above it may have the same name. */
function columnOf({ top }: Sheet, wanted: string, path: Path): number {
  const named = isColumnNumber(wanted) ? [] : top.filter((fields) => hasColumn(fields, wanted));
  const header = (named.length > 0 ? named : top).reduce(
    (one, other) => (filledCount(other) > filledCount(one) ? other : one),
    [],
  );
  return findColumn(header, wanted, path);
}
