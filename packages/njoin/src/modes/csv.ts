import { ByteBuffer, hasColumn, parseRow, RowKey, type Row } from '@npaths/content';
import { pathError, shown, type Path } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { InputReader } from '../read/input-reader.js';
import { StyleCheck } from '../read/style-check.js';
import { KeptTop, openCsv, TwoPasses, type InputTable } from '../read/table.js';
import { FieldWriter, type Style } from '../write/field-writer.js';
import type { Merge } from '../write/writer.js';
import { Columns } from './columns.js';
import { appendEach, type Appending } from './lines.js';

/** What is done to the rows of one file on their way to the output. */
interface RowChanges extends Appending {
  readonly columns: Columns;
  readonly fields: FieldWriter;
  readonly source: string | undefined;
}

/** `--csv`: one table from many, with columns matched by name. */
export async function prepareCsv(inputs: readonly Input[], reader: InputReader): Promise<Merge> {
  const { options, settings } = reader.context;
  const { sourceColumn } = settings;
  const passes = new TwoPasses(reader, (input) => openCsv(input, reader));
  const columns = new Columns(options.union ?? false);
  const styles = new StyleCheck();
  const tops = new KeptTop(reader.context);
  let first: (Style & { path: Path; width: number; isRegular: boolean }) | undefined;
  for (const input of inputs) {
    const table = await passes.preview(input);
    const { text, dialect, quotes, width, names } = table;
    if (width === 0) continue;
    const isRegular = table.rows.every(({ fields }) => fields.length === width);
    first ??= { path: text.path, dialect, quotes, width, isRegular };
    if (!options['drop-header']) styles.checkHeader(table);
    styles.checkDecimals(table);
    if (settings.headerLines === undefined) styles.checkUnits(table);
    tops.add(table);
    if (names) columns.add(table);
    else if (width !== first.width && first.isRegular && isRegular)
      throw pathError(
        text.path,
        `its rows have ${width} fields, but those of ${shown(first.path)} have ${first.width}; --lines appends any lines`,
      );
  }
  columns.problems.throwIfAny();
  if (sourceColumn && hasColumn(columns.names, sourceColumn.name))
    throw pathError(first!.path, `has a column ${shown(sourceColumn.name)} already; give --source-column another name`);
  const sources = await sourceColumn?.template.fill(inputs);

  let needsHeader = true;
  return appendEach(inputs, reader, (input, to) =>
    passes.read(input, async (table) => {
      to.writer.startFile(table.text, table.width === 0);
      if (table.width === 0) return;
      const changes = { ...to, columns, fields: new FieldWriter(table, first!, true), source: sources?.[to.file] };
      if (needsHeader) writeTop(table, tops.indexesIn(table), sourceColumn?.name, changes);
      needsHeader = false;
      await writeRows(table, changes);
    }),
  );
}

/** The first file's top as it is, with the source column before its header and the other files' columns after it. */
function writeTop(
  table: InputTable,
  indexes: readonly number[],
  sourceName: string | undefined,
  { columns, fields, writer }: RowChanges,
): void {
  const { pending } = writer;
  for (const index of indexes) {
    const record = table.top[index]!;
    const row = parseRow(table.text, table.dialect, record);
    const isNames = table.names !== undefined && index === table.namesAt;
    if (sourceName !== undefined && index >= table.titleCount && !row.isBlank()) {
      fields.value(isNames ? sourceName : '', pending);
      pending.push(fields.delimiter);
    }
    if (!isNames || columns.names.length === table.width) {
      writer.record(table.records, record);
      continue;
    }
    pending.append(record, 0, row.ends[row.count - 1]);
    for (const name of columns.names.slice(table.width)) {
      pending.push(fields.delimiter);
      fields.value(name, pending);
    }
    writer.endLine();
  }
}

function writeRows(
  { records, dialect, names, width, text }: InputTable,
  { columns, fields, source, unique, file, writer }: RowChanges,
): Promise<void> {
  const positions = names ? columns.positionsIn(names) : Array.from({ length: width }, (_, index) => index);
  const isInOrder = positions.length === width && positions.every((position, index) => position === index);
  const isAlike = isInOrder && dialect.delimiter.charCodeAt(0) === fields.delimiter;
  if (isAlike && source === undefined && unique === undefined) return writer.copyRecords(records);

  const prefix = new ByteBuffer();
  if (source !== undefined) {
    fields.value(source, prefix);
    prefix.push(fields.delimiter);
  }
  const { pending } = writer;
  const readWidth = positions.reduce((last, position) => Math.max(last, position + 1), 0);
  const key = new RowKey(positions, true);
  const writeRow = (row: Row): void => {
    if (row.isBlank()) return;
    if (unique || (names && !isAlike)) row.checkWidth(readWidth);
    if (unique) key.read(row);
    if (unique && !unique.isNew(file, key.bytes, key.start, key.end)) return;
    pending.append(prefix.bytes, 0, prefix.length);
    if (isAlike) pending.append(row.bytes, row.start, row.ends[row.count - 1]);
    else {
      for (let index = 0, count = names ? positions.length : row.count; index < count; index++) {
        if (index > 0) pending.push(fields.delimiter);
        fields.field(row, names ? positions[index]! : index, pending);
      }
    }
    writer.endLine();
  };
  const read = (check?: () => void): Promise<void> =>
    records.forEachRow(writeRow, () => (check?.(), writer.afterBlock()));
  return unique ? unique.within(text.path, read) : read();
}
