import { shown, type Path } from '@npaths/core/internal/paths';
import type { Reader } from '../read/reader.js';
import type { CsvTable } from '../read/table.js';

/** Notices tables that have the same delimiter, so that their fields are copied, but differ in what a quote means. */
export class QuotingWatch {
  private readonly firstOfKind = new Map<string, Path>();
  private hasWarned = false;

  constructor(private readonly reader: Reader) {}

  add({ text, dialect: { delimiter, quoting }, sample }: CsvTable): void {
    const needsQuotes = (field: string): boolean => field.includes(delimiter) || /["\n]/.test(field);
    if (this.hasWarned || (quoting !== 'none' && !sample.some(({ fields }) => fields.some(needsQuotes)))) return;
    const kind = `${quoting === 'none' ? 'unquoted' : 'quoted'}${delimiter}`;
    if (!this.firstOfKind.has(kind)) this.firstOfKind.set(kind, text.path);
    const [unquoted, quoted] = ['unquoted', 'quoted'].map((one) => this.firstOfKind.get(one + delimiter));
    if (unquoted === undefined || quoted === undefined) return;
    this.hasWarned = true;
    this.reader.warn(
      unquoted,
      `its quotes are ordinary characters, but ${shown(quoted)} quotes its fields, so the result mixes the two`,
    );
  }
}
