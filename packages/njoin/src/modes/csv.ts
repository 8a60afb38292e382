import { encodingHint, joinFields, listColumns, looseName } from '@npaths/core/internal/content';
import { Problems, shown } from '@npaths/core/internal/paths';
import { TwoPasses, type Member, type Reader } from '../reader.js';
import { checkWidth, forEachRow, openCsv, type Table } from '../table.js';
import { TextWriter } from '../writer.js';
import type { Merge } from './mode.js';

const ABSENT = -1;

export async function prepareCsv(members: readonly Member[], reader: Reader): Promise<Merge> {
  const passes = new TwoPasses(reader, (member) => openCsv(member, reader));
  const problems = new Problems();
  const columns: string[] = [];
  let first: { path: string; delimiter: string } | undefined;
  for (const member of members) {
    const { names, records } = await passes.preview(member);
    if (names.length === 0) continue;
    const positions = matchColumns(columns, names);
    const extra = names.filter((_, index) => !positions.includes(index));
    const lacking = columns.filter((_, index) => positions[index] === ABSENT);
    if (first === undefined || reader.options.union) columns.push(...extra);
    else if (extra.length + lacking.length > 0) {
      const differences = [
        extra.length > 0 && `has ${listColumns(extra)}`,
        lacking.length > 0 && `lacks ${listColumns(lacking)}`,
      ];
      const cause = `its columns differ from those of ${shown(first.path)}: it ${differences.filter(Boolean).join(' and ')}`;
      problems.add(
        member.path,
        cause + encodingHint([...extra, ...lacking]),
        '--union keeps the columns of all files.',
      );
    }
    first ??= { path: member.path, delimiter: records.delimiter! };
  }
  problems.throwIfAny();

  return async (sink) => {
    const writer = new TextWriter(sink);
    let needsHeader = !reader.options['drop-header'];
    for (const member of members) {
      if (!writer.isWanted()) return;
      await passes.read(member, async (table) => {
        if (table.names.length > 0) writer.startFile(table.text);
        if (table.names.length > 0) await append(table, columns, first!.delimiter, needsHeader, writer);
        needsHeader &&= table.names.length === 0;
      });
    }
    writer.flush();
  };
}

async function append(
  table: Table,
  columns: readonly string[],
  delimiter: string,
  needsHeader: boolean,
  writer: TextWriter,
): Promise<void> {
  const positions = matchColumns(columns, table.names);
  const isInOrder = positions.every((position, index) => position === index);
  if (needsHeader) {
    writer.bytes(Buffer.concat(isInOrder ? table.header : table.header.slice(0, -1)));
    if (!isInOrder) writer.line(joinFields(columns, delimiter));
  }
  if (isInOrder && table.records.delimiter === delimiter) return writer.copy(table.records);
  const rewrite = (fields: string[]): void => {
    checkWidth(table, fields);
    writer.line(
      joinFields(
        positions.map((position) => fields[position] ?? ''),
        delimiter,
      ),
    );
  };
  return forEachRow(table, rewrite, () => writer.isWanted());
}

/** For each column, where it is among `names`. Exact matches come first, and a repeated name matches in order. */
function matchColumns(columns: readonly string[], names: readonly string[]): number[] {
  if (columns.length === names.length && columns.every((column, index) => column === names[index]))
    return [...columns.keys()];
  const positions = columns.map(() => ABSENT);
  for (const normalize of [String, looseName]) {
    const free = names.map((name, index) => (positions.includes(index) ? undefined : normalize(name)));
    columns.forEach((column, index) => {
      if (positions[index] !== ABSENT) return;
      positions[index] = free.indexOf(normalize(column));
      if (positions[index] !== ABSENT) free[positions[index]] = undefined;
    });
  }
  return positions;
}
