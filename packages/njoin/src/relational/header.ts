import { ByteBuffer, isFilled, listColumns, looseName, parseRow } from '@npaths/content';
import { NpathsError } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { JoinContext } from '../read/input-reader.js';
import type { InputTable } from '../read/table.js';
import type { Side } from './side.js';

interface Heading {
  readonly file: number;
  readonly column: number;
  readonly name: string;
}

/** The header of a join, without a line end: the key's names, and then the other names of each file. */
export async function joinHeader(
  inputs: readonly Input[],
  tables: readonly InputTable[],
  sides: readonly Side[],
  { settings, note }: JoinContext,
): Promise<Buffer> {
  const headingsOf = (file: number, columns: readonly number[]): Heading[] =>
    columns.map((column) => ({ file, column, name: tables[file]!.names![column]! }));
  const keyFile = tables.findIndex(({ width }) => width > 0);
  const keys = headingsOf(keyFile, sides[keyFile]!.columns);
  const plain = [...keys, ...sides.flatMap(({ others }, file) => headingsOf(file, others))];

  const prefixes = await settings.columnPrefix?.fill(inputs);
  const clashing = findClashes(plain);
  const headings = plain.map((heading, index) =>
    prefixes && index >= keys.length && clashing.has(heading)
      ? { ...heading, name: prefixes[heading.file]! + heading.name.trimStart() }
      : heading,
  );
  const repeated = [...findClashes(headings)];
  if (repeated.length > 0) {
    const names = listColumns([...new Set(repeated.map(({ name }) => name))]);
    const finding = `the result has more than one column named ${names}`;
    if (prefixes) throw new NpathsError(`${finding}; use a --column-prefix that differs for each file, such as '{n}_'`);
    note(`${finding}; --column-prefix '{stem}_' tells them apart`);
  }

  const rows = tables.map(({ text, dialect, top, namesAt }) => parseRow(text, dialect, top[namesAt] ?? Buffer.of()));
  const line = new ByteBuffer();
  headings.forEach((heading, index) => {
    const { fields } = sides[heading.file]!;
    if (index > 0) line.push(fields.delimiter);
    if (heading === plain[index]) fields.field(rows[heading.file]!, heading.column, line);
    else fields.value(heading.name, line);
  });
  return Buffer.from(line.bytes.subarray(0, line.length));
}

/** The headings whose name another file has too. */
function findClashes(headings: readonly Heading[]): Set<Heading> {
  const filesByName = new Map<string, Set<number>>();
  for (const { name, file } of headings)
    filesByName.set(looseName(name), (filesByName.get(looseName(name)) ?? new Set<number>()).add(file));
  return new Set(headings.filter(({ name }) => isFilled(name) && filesByName.get(looseName(name))!.size > 1));
}
