import { looseName } from '@npaths/content';
import { shown, type Path } from '@npaths/core/internal/paths';
import type { Reader } from './reader.js';
import type { CsvTable } from './table.js';

const COMPARED_ROWS = 20;
// 1,234 and 1.234 could be either.
const DECIMAL =
  /^\W{0,3}(?:[\d ']+([.,])(?:\d\d?|\d{4,})|0([.,])\d{3}|\d{1,3}(?:,\d{3})+(\.)\d+|\d{1,3}(?:\.\d{3})+(,)\d+)[^\w.,]{0,3}$/;

/** Notices tables whose fields, which are copied as they are, mean different things. */
export class StyleWatch {
  private readonly firstOfStyle = new Map<string, Path>();
  private readonly warnedOf = new Set<'quotes' | 'decimals'>();

  constructor(private readonly reader: Reader) {}

  checkQuotes({ text, dialect: { delimiter, quoting }, sample }: CsvTable): void {
    if (this.warnedOf.has('quotes')) return;
    const needsQuotes = (field: string): boolean => field.includes(delimiter) || /["\n]/.test(field);
    if (quoting !== 'none' && !sample.some(({ fields }) => fields.some(needsQuotes))) return;
    const both = this.add(`quotes${delimiter}`, quoting === 'none', text.path);
    if (both === undefined) return;
    this.warnedOf.add('quotes');
    this.reader.warn(
      both[0],
      `its quotes are ordinary characters, but ${shown(both[1])} quotes its fields, so the result mixes the two`,
    );
  }

  checkDecimals({ text, names, sample, width }: CsvTable): void {
    const rows = sample.slice(0, COMPARED_ROWS);
    for (let column = 0; column < width && !this.warnedOf.has('decimals'); column++) {
      const example = rows.find(({ fields }) => DECIMAL.test(fields[column] ?? ''))?.fields[column];
      if (example === undefined) continue;
      const name = names?.[column] ?? String(column + 1);
      const both = this.add(`decimals${looseName(name)}`, DECIMAL.exec(example)!.includes(','), text.path);
      if (both === undefined || both[0] === both[1]) continue;
      this.warnedOf.add('decimals');
      this.reader.warn(
        both[0],
        `its column ${shown(name)} has decimal commas, but that of ${shown(both[1])} has decimal points, so the result mixes the two`,
      );
    }
  }

  /** Once both answers to a question have been seen, returns the first file with yes and the first with no. */
  private add(question: string, answer: boolean, path: Path): [Path, Path] | undefined {
    if (!this.firstOfStyle.has(`${answer}${question}`)) this.firstOfStyle.set(`${answer}${question}`, path);
    const [yes, no] = [true, false].map((one) => this.firstOfStyle.get(`${one}${question}`));
    return yes === undefined || no === undefined ? undefined : [yes, no];
  }
}
