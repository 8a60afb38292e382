import { display, pathError, shown, type Path } from '@npaths/core/internal';

const LISTED_COLUMNS = 30;

/** The columns of a list such as `a,b`, unless one has that very name. Without names, it takes numbers only. */
export function findColumns(names: readonly string[] | undefined, wanted: string, path: Path): number[] {
  const list = names && hasColumn(names, wanted) ? [wanted] : wanted.split(',');
  if (names) return list.map((one) => findColumn(names, one, path));
  if (list.every(isColumnNumber)) return list.map((number) => Number(number) - 1);
  throw pathError(path, `has no header, so expected a column number, got ${display(wanted)}`);
}

/** The index of the column that the user means. A name wins over a number. */
export function findColumn(names: readonly string[], wanted: string, path: Path): number {
  const indexes = (fits: (name: string) => boolean): number[] =>
    names.flatMap((name, index) => (fits(name) ? index : []));
  const exact = indexes((name) => name === wanted);
  const loose = exact.length > 0 ? exact : indexes((name) => looseName(name) === looseName(wanted));
  const found = loose.length === 0 && isCommentedName(names, wanted) ? [0] : loose;
  if (found.length === 1) return found[0]!;
  if (found.length > 1)
    throw pathError(path, `${found.length} columns are named ${display(wanted)}; give the column's number`);
  if (isColumnNumber(wanted) && Number(wanted) <= names.length) return Number(wanted) - 1;
  throw pathError(
    path,
    `has no column ${display(wanted)}; its columns are ${listColumns(names)}${encodingHint(names)}`,
  );
}

export function hasColumn(names: readonly string[], wanted: string): boolean {
  return names.some((name) => looseName(name) === looseName(wanted)) || isCommentedName(names, wanted);
}

/** The `#` of `#CHROM` marks the line, so `CHROM` finds that column too. */
function isCommentedName([first = '']: readonly string[], wanted: string): boolean {
  return /^#\s*\D/.test(first) && looseName(first.slice(1)) === looseName(wanted);
}

/** How names are compared when no exact match is found. */
export function looseName(name: string): string {
  return name.trim().normalize().toLowerCase();
}

export function isColumnNumber(text: string): boolean {
  return /^[1-9]\d*$/.test(text);
}

export function listColumns(names: readonly string[]): string {
  return names.slice(0, LISTED_COLUMNS).map(shown).join(', ') + (names.length > LISTED_COLUMNS ? ', ...' : '');
}

export function encodingHint(names: readonly string[]): string {
  return names.every((name) => name.isWellFormed())
    ? ''
    : '; the file is not UTF-8, so name its code page with --encoding';
}
