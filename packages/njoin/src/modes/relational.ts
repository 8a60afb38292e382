import { findColumn, isColumnNumber, joinFields } from '@npaths/core/internal/content';
import { pathError } from '@npaths/core/internal/paths';
import { TwoPasses, type Member, type Reader } from '../reader.js';
import { checkWidth, forEachRow, openCsv, openLines, type Table } from '../table.js';
import { TextWriter } from '../writer.js';
import { Lookups, type Lookup } from './lookup.js';
import type { Merge } from './mode.js';

/** `--on`: the first file streams past the others, which are held in memory. */
export async function prepareJoin(members: readonly Member[], reader: Reader, field: string): Promise<Merge> {
  const {
    csv,
    header,
    'drop-header': dropsHeader,
    'header-lines': lines,
    'skip-title': skipsTitle,
    join = 'inner',
  } = reader.options;
  if (members.length < 2)
    throw pathError(
      members[0]!.path,
      '--on needs two or more files, and this has no partner; --min 2 leaves such files alone',
    );
  const hasHeader = Boolean(csv || header || dropsHeader || lines || skipsTitle) || !isColumnNumber(field);
  const passes = new TwoPasses<Table & { separator?: string }>(reader, (member) =>
    csv ? openCsv(member, reader) : openLines(member, reader, hasHeader ? (lines ?? 1) : 0),
  );
  const columns: number[] = [];
  let separator: string | undefined;
  for (const member of members) {
    const table = await passes.preview(member);
    columns.push(keyColumn(table, field, hasHeader, reader));
    if (table.names.length > 0) separator ??= table.records.delimiter ?? table.separator;
  }
  const write = (fields: readonly string[]): string => {
    if (csv) return fields.map((one) => (one === '' ? '' : joinFields([one], separator!))).join(separator);
    return fields.join(separator);
  };

  return async (sink) => {
    const writer = new TextWriter(sink);
    const lookups = new Lookups(reader);
    const sides = (table: Table, index: number): Side =>
      new Side(table, columns[index]!, separator ?? ' ', write, Boolean(csv));
    let headings = '';
    let firstText: Table['text'] | undefined;
    for (let index = 1; index < members.length; index++) {
      await passes.read(members[index]!, async (table) => {
        const side = sides(table, index);
        const lookup = lookups.add(table.text.path, side.blank);
        headings += side.rest(table.names);
        if (table.names.length > 0) firstText ??= table.text;
        await forEachRow(table, (fields) => lookup.add(side.key(fields), side.rest(fields)));
      });
    }
    await passes.read(members[0]!, async (table) => {
      const side = sides(table, 0);
      writer.startFile(table.names.length > 0 ? table.text : (firstText ?? table.text));
      if (hasHeader && !dropsHeader && separator)
        writer.line(write([table.names[columns[0]!] ?? field]) + side.rest(table.names) + headings);
      let rowCount = 0;
      let matchCount = 0;
      const emit = (key: string, rest: string): void => {
        const rests = lookups.take(key, table.text.path);
        rowCount++;
        if (rests.some(Boolean)) matchCount++;
        if (join !== 'inner' || rests.every(Boolean)) multiply(write([key]) + rest, rests, lookups.all, writer);
      };
      await forEachRow(
        table,
        (fields) => emit(side.key(fields), side.rest(fields)),
        () => writer.isWanted(),
      );
      if (rowCount > 0 && matchCount === 0 && join === 'inner')
        reader.warn(table.text.path, 'none of its keys is in another file; check --on, and --csv');
      if (join === 'outer') for (const key of lookups.untaken()) emit(key, side.blank);
    });
    writer.flush();
  };
}

function keyColumn(table: Table, field: string, hasHeader: boolean, reader: Reader): number {
  const { names, text } = table;
  if (names.length === 0) return 0;
  const looksLikeCsv =
    !reader.options.csv && reader.delimiter === undefined && names.length === 1 && /[,;|]/.test(names[0]!);
  const hint = looksLikeCsv ? '; it looks like CSV, which --csv reads' : '';
  if (hasHeader) return findColumn(names, field, text.path, hint);
  if (Number(field) > names.length) throw pathError(text.path, `its first line has no field ${field}${hint}`);
  if (looksLikeCsv) reader.warn(text.path, `its whole first line is one field${hint}`);
  return Number(field) - 1;
}

/** How one file's rows appear in the result. */
class Side {
  /** Stands in for a row that the file does not have. */
  readonly blank: string;

  constructor(
    private readonly table: Table,
    private readonly column: number,
    private readonly separator: string,
    private readonly write: (fields: readonly string[]) => string,
    private readonly isCsv: boolean,
  ) {
    this.blank = separator.repeat(Math.max(0, table.names.length - 1));
  }

  key(fields: readonly string[]): string {
    return fields[this.column] ?? '';
  }

  /** The fields other than the key, each with a separator before it. Blanks cannot show an empty field. */
  rest(fields: readonly string[]): string {
    const width = this.table.names.length;
    if (this.isCsv) checkWidth(this.table, fields);
    const length = this.isCsv ? width : Math.max(fields.length, this.separator === ' ' ? 0 : width);
    const others = Array.from({ length }, (_, index) => fields[index] ?? '').filter(
      (_, index) => index !== this.column,
    );
    return others.length === 0 ? '' : this.write(['', ...others]);
  }
}

/** Writes every combination of the matching rows, the last file's varying fastest. */
function multiply(
  start: string,
  rests: readonly (readonly string[] | undefined)[],
  lookups: readonly Lookup[],
  writer: TextWriter,
): void {
  const choices = rests.map((rows, index) => rows ?? [lookups[index]!.blank]);
  const picks = choices.map(() => 0);
  for (let turning = 0; turning >= 0 && writer.isWanted();) {
    writer.line(choices.reduce((line, rows, index) => line + rows[picks[index]!]!, start));
    for (turning = picks.length - 1; turning >= 0 && ++picks[turning]! === choices[turning]!.length; turning--)
      picks[turning] = 0;
  }
}
