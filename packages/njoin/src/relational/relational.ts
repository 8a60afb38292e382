import { findDoubt } from '@npaths/content';
import { pathError } from '@npaths/core/internal/paths';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from '../write/sink.js';
import { StyleWatch } from '../read/style-watch.js';
import { openCsv, openFields, type CsvTable, type MemberTable } from '../read/table.js';
import { TwoPasses } from '../read/two-passes.js';
import { TextWriter } from '../write/writer.js';
import { joinHeader } from './header.js';
import { Joiner } from './joiner.js';
import { findKeyColumns, isNumbersOnly } from './key-columns.js';
import { Side } from './side.js';

/** `--on`: the first file streams past the others, which are held in memory. */
export async function prepareJoin(members: readonly Member[], reader: Reader, on: string): Promise<Merge> {
  const { options } = reader;
  const { csv = false, 'drop-header': dropsHeader, 'header-lines': lines, join = 'inner' } = options;
  if (members.length < 2)
    throw pathError(
      members[0]!.path,
      '--on needs two or more files, and this has no partner; --min 2 leaves such files alone',
    );
  const asksForHeader = Boolean(csv || options.header || dropsHeader || lines || options['skip-title']);
  const hasHeader = !options['no-header'] && (asksForHeader || !isNumbersOnly(on));
  const passes = new TwoPasses<MemberTable>(reader, (member) =>
    csv ? openCsv(member, reader) : openFields(member, reader, hasHeader ? (lines ?? 1) : 0),
  );
  const tables: MemberTable[] = [];
  for (const member of members) tables.push(await passes.preview(member));
  if (csv) checkTables(tables as CsvTable[], reader);
  const keyColumns = findKeyColumns(tables, on, reader);
  const model = tables.find(({ width }) => width > 0);
  const sides = tables.map((table, file) => new Side(table, keyColumns[file]!, model ?? table, reader));
  const writesHeader = hasHeader && !dropsHeader && model !== undefined;
  const header = writesHeader && join !== 'anti' ? await joinHeader(members, tables, sides, reader) : undefined;
  // Keeping each file's first block for every group would take too much memory.
  const modelFile = model ? tables.indexOf(model) : 0;
  tables.length = 0;

  return async (sink) => {
    const writer = new TextWriter(sink);
    const joiner = new Joiner(join, sides, writer, reader);
    for (let file = 1; file < members.length; file++) {
      await passes.read(members[file]!, (table) => {
        if (file === modelFile) writer.startFile(table.text);
        return joiner.load(file, table);
      });
    }
    await passes.read(members[0]!, async (table) => {
      writer.startFile(table.text);
      if (header) {
        writer.pending.append(header);
        writer.endLine();
      } else if (writesHeader) for (const record of table.header) writer.record(table.records, record);
      await joiner.stream(table);
    });
    writer.flush();
  };
}

function checkTables(tables: readonly CsvTable[], reader: Reader): void {
  const styles = new StyleWatch(reader);
  for (const table of tables) {
    const { text, layout, comments } = table;
    const doubt = reader.settings.headerLines === undefined ? findDoubt(layout) : undefined;
    if (doubt) reader.warn(text.path, doubt.message);
    if (comments !== '') reader.omitted.set(text.path, 'its comments were left out');
    if (reader.options.join !== 'anti') styles.checkQuotes(table);
  }
}
