import { looseName, parseRow } from '@npaths/content';
import { getOrAdd, pathError, shown, type Path } from '@npaths/core/internal';
import type { InputTable } from './table.js';

const COMPARED_ROWS = 20;
// 1,234 and 1.234 could be either.
const DECIMAL =
  /^\W{0,3}(?:[\d ']+([.,])(?:\d\d?|\d{4,})|0([.,])\d{3}|\d{1,3}(?:,\d{3})+(\.)\d+|\d{1,3}(?:\.\d{3})+(,)\d+)[^\w.,]{0,3}$/;

/** Refuses tables whose fields, which are copied as they are, would mean different things in one output. */
export class StyleCheck {
  private first: { path: Path; hasHeader: boolean } | undefined;
  private readonly units = new Map<string, { path: Path; unit: string }>();
  private readonly decimals = new Map<string, { path: Path; delimiter: string; mark: string }>();

  checkHeader({ text: { path }, names }: InputTable): void {
    const first = (this.first ??= { path, hasHeader: names !== undefined });
    if (first.hasHeader === (names !== undefined)) return;
    const [headed, bare] = first.hasHeader ? [first.path, path] : [path, first.path];
    const remedy = 'give --header-lines 1 if both have one, or --no-header to take every line as a row';
    throw pathError(bare, `starts with a row, but ${shown(headed)} starts with a header; ${remedy}`);
  }

  checkUnits({ text, dialect, names = [], namesAt, top }: InputTable): void {
    const units = top[namesAt + 1] ? parseRow(text, dialect, top.at(-1)!).texts() : [];
    for (const [column, name] of names.slice(0, units.length).entries()) {
      const unit = units[column]!.trim();
      if (unit === '' || name === '') continue;
      const first = getOrAdd(this.units, looseName(name), () => ({ path: text.path, unit }));
      if (first.unit === unit || first.path === text.path) continue;
      const cause = `its column ${shown(name)} is in ${shown(unit)}, but that of ${shown(first.path)} is in ${shown(first.unit)}`;
      throw pathError(text.path, `${cause}; --header-lines ${top.length} merges them even so`);
    }
  }

  /** Another delimiter is the sign of another country's numbers. */
  checkDecimals({ text: { path }, dialect: { delimiter }, names, rows, width }: InputTable): void {
    const compared = rows.slice(0, COMPARED_ROWS);
    for (let column = 0; column < width; column++) {
      const example = compared.find(({ fields }) => DECIMAL.test(fields[column] ?? ''))?.fields[column];
      if (example === undefined) continue;
      const name = names?.[column] ?? String(column + 1);
      const mark = DECIMAL.exec(example)!.includes(',') ? 'commas' : 'points';
      const first = getOrAdd(this.decimals, looseName(name), () => ({ path, delimiter, mark }));
      if (first.mark === mark || first.delimiter === delimiter) continue;
      const cause = `its column ${shown(name)} has decimal ${mark}, but that of ${shown(first.path)} has decimal ${first.mark}`;
      throw pathError(path, `${cause}; save both with the same number format`);
    }
  }
}
