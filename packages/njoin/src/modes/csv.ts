import { ByteBuffer, hasColumn, type Row } from '@npaths/content';
import { shown, type Path } from '@npaths/core/internal/paths';
import { FieldWriter, type Style } from '../write/field-writer.js';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from '../write/sink.js';
import { HeaderWatch } from '../read/header-watch.js';
import { StyleWatch } from '../read/style-watch.js';
import { openCsv, parseRecord, type CsvTable } from '../read/table.js';
import { TwoPasses } from '../read/two-passes.js';
import { TextWriter } from '../write/writer.js';
import { Columns } from './columns.js';

/** `--csv`: one table from many, with columns matched by name. */
export async function prepareCsv(members: readonly Member[], reader: Reader): Promise<Merge> {
  const { options, settings } = reader;
  const { sourceColumn } = settings;
  const passes = new TwoPasses(reader, (member) => openCsv(member, reader));
  const columns = new Columns(options.union ?? false);
  const styles = new StyleWatch(reader);
  const headers = new HeaderWatch(reader);
  let first: (Style & { path: Path; width: number }) | undefined;
  let hasOtherWidth = false;
  for (const member of members) {
    const table = await passes.preview(member);
    const { text, dialect, quotesAll, width, names } = table;
    if (width === 0) continue;
    first ??= { path: text.path, dialect, quotesAll, width };
    headers.add(table);
    columns.add(table);
    styles.checkQuotes(table);
    styles.checkDecimals(table);
    if (names !== undefined || width === first.width || hasOtherWidth) continue;
    hasOtherWidth = true;
    reader.warn(text.path, `its rows have ${width} fields, but those of ${shown(first.path)} have ${first.width}`);
  }
  headers.report(columns.haveDiffered);
  columns.problems.throwIfAny();
  if (sourceColumn && hasColumn(columns.names, sourceColumn.name))
    reader.warn(
      first!.path,
      `the result has two columns named ${shown(sourceColumn.name)}; give --source-column another name`,
    );
  const sources = await sourceColumn?.template.fill(members);

  return async (sink) => {
    const writer = new TextWriter(sink, settings.between);
    let needsHeader = !options['drop-header'];
    for (const [index, member] of members.entries()) {
      if (!writer.isWanted()) return;
      await passes.read(member, async (table) => {
        writer.startFile(table.text, table.width === 0);
        if (table.width === 0) return;
        const fields = new FieldWriter(table, first!, true);
        if (needsHeader) writeHeader(table, columns.names, sourceColumn?.name, fields, writer);
        needsHeader = false;
        await writeRows(table, columns, sources?.[index], fields, writer);
      });
    }
    writer.flush();
  };
}

/** The first file's header as it is, with the source column before it and the other files' columns after it. */
function writeHeader(
  table: CsvTable,
  columns: readonly string[],
  sourceName: string | undefined,
  fields: FieldWriter,
  writer: TextWriter,
): void {
  const { pending } = writer;
  table.header.forEach((record, index) => {
    const row = parseRecord(table.text, table.dialect, record);
    const isNames = index === table.namesAt;
    const isRow = !row.isBlank() && !(index === 0 && table.declaresDelimiter) && (isNames || table.comments === '');
    if (sourceName !== undefined && isRow) {
      fields.value(isNames ? sourceName : '', pending);
      pending.push(fields.delimiter);
    }
    if (!isNames || columns.length === table.width) return writer.record(table.records, record);
    pending.append(record, 0, row.ends[row.count - 1]);
    for (const name of columns.slice(table.width)) {
      pending.push(fields.delimiter);
      fields.value(name, pending);
    }
    writer.endLine();
  });
}

function writeRows(
  { records, dialect, names, width }: CsvTable,
  columns: Columns,
  source: string | undefined,
  fields: FieldWriter,
  writer: TextWriter,
): Promise<void> {
  const positions = names ? columns.positionsIn(names) : [];
  const isInOrder = !names || (positions.length === width && positions.every((position, index) => position === index));
  const isAlike = isInOrder && dialect.delimiter.charCodeAt(0) === fields.delimiter;
  if (isAlike && source === undefined) return writer.copyRecords(records);

  const prefix = new ByteBuffer();
  if (source !== undefined) {
    fields.value(source, prefix);
    prefix.push(fields.delimiter);
  }
  const { pending } = writer;
  const readWidth = positions.reduce((last, position) => Math.max(last, position + 1), 0);
  const writeRow = (row: Row): void => {
    if (row.isBlank()) return;
    pending.append(prefix.bytes, 0, prefix.length);
    if (isAlike) pending.append(row.bytes, row.start, row.ends[row.count - 1]);
    else {
      if (names) row.checkWidth(readWidth);
      for (let index = 0, count = names ? positions.length : row.count; index < count; index++) {
        if (index > 0) pending.push(fields.delimiter);
        fields.field(row, names ? positions[index]! : index, pending);
      }
    }
    writer.endLine();
  };
  return records.forEachRow(writeRow, () => writer.afterBlock());
}
