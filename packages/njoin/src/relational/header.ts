import { ByteBuffer, isFilled, listColumns, looseName } from '@npaths/content';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import { parseRecord, type MemberTable } from '../read/table.js';
import type { Side } from './side.js';

interface Heading {
  readonly file: number;
  readonly column: number;
  readonly name: string;
}

/** The header of a join, without a line end: the key's names, and then the other names of each file. */
export async function joinHeader(
  members: readonly Member[],
  tables: readonly MemberTable[],
  sides: readonly Side[],
  reader: Reader,
): Promise<Buffer> {
  const headingsOf = (file: number, columns: readonly number[]): Heading[] =>
    columns.map((column) => ({ file, column, name: tables[file]!.names![column]! }));
  const keyFile = tables.findIndex(({ width }) => width > 0);
  const keys = headingsOf(keyFile, sides[keyFile]!.columns);
  const plain = [...keys, ...sides.flatMap(({ others }, file) => headingsOf(file, others))];

  const prefixes = await reader.settings.columnPrefix?.fill(members);
  const clashing = findClashes(plain);
  const headings = plain.map((heading, index) =>
    prefixes && index >= keys.length && clashing.has(heading)
      ? { ...heading, name: prefixes[heading.file]! + heading.name.trimStart() }
      : heading,
  );
  const repeated = [...findClashes(headings)];
  if (repeated.length > 0) {
    const names = listColumns([...new Set(repeated.map(({ name }) => name))]);
    const advice = prefixes
      ? "use a --column-prefix that differs for each file, such as '{n}_'"
      : "--column-prefix '{stem}_' tells them apart";
    reader.warn(members[repeated.at(-1)!.file]!.path, `the result has more than one column named ${names}; ${advice}`);
  }

  const rows = tables.map(({ text, dialect, header, namesAt }) =>
    parseRecord(text, dialect, header[namesAt] ?? Buffer.of()),
  );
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
