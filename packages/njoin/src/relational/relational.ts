import { hasTableName, looseName } from '@npaths/content';
import { pathError, shown } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { InputReader } from '../read/input-reader.js';
import { StyleCheck } from '../read/style-check.js';
import { KeptTop, openCsv, openFields, TwoPasses, type InputTable } from '../read/table.js';
import { TextWriter, type Merge, type Sink } from '../write/writer.js';
import { joinHeader } from './header.js';
import { Joiner } from './joiner.js';
import { findKeyColumns, isNumbersOnly } from './key-columns.js';
import { Side } from './side.js';

/** `--on`: the first file streams past the others, which are held in memory. */
export async function prepareJoin(inputs: readonly Input[], reader: InputReader, on: string): Promise<Merge> {
  const { context } = reader;
  const { options, settings } = context;
  const { 'drop-header': dropsHeader, join = 'inner' } = options;
  if (inputs.length < 2)
    throw pathError(
      inputs[0]!.path,
      '--on needs two or more files, and this has no partner; --min 2 leaves such files alone',
    );
  const isCsv = options.csv ?? inputs.some(({ path }) => hasTableName(path));
  const asksForHeader = Boolean(options.header || dropsHeader || settings.headerLines || options['skip-title']);
  const hasHeader = !options['no-header'] && (asksForHeader || !isNumbersOnly(on));
  const passes = new TwoPasses(reader, (input) =>
    isCsv ? openCsv(input, reader) : openFields(input, reader, hasHeader),
  );
  const tables: InputTable[] = [];
  for (const input of inputs) tables.push(await passes.preview(input));
  const keyColumns = findKeyColumns(tables, on, !isCsv && settings.delimiter === undefined);
  if (isNumbersOnly(on)) checkAssumedHeaders(tables, keyColumns);
  const styles = new StyleCheck();
  const tops = new KeptTop(context);
  for (const table of tables) {
    // An anti join writes only the first file, as it is.
    tops.add(table, join === 'anti' ? undefined : []);
    if (table.width > 0 && join !== 'anti' && !dropsHeader) styles.checkHeader(table);
  }
  const model = tables.find(({ width }) => width > 0);
  const sides = tables.map(
    (table, file) => new Side(table, keyColumns[file]!, model ?? table, isCsv, settings.noQuotes ?? false),
  );
  const writesHeader = model?.names !== undefined && !dropsHeader && join !== 'anti';
  const header = writesHeader ? await joinHeader(inputs, tables, sides, context) : undefined;
  // Keeping each file's first block for every group would take too much memory.
  const modelFile = model ? tables.indexOf(model) : 0;
  tables.length = 0;

  const writeTo = async (sink: Sink): Promise<void> => {
    const writer = new TextWriter(sink);
    const joiner = new Joiner(join, sides, writer, context.omitted);
    for (let file = 1; file < inputs.length; file++) {
      await passes.read(inputs[file]!, (table) => {
        if (file === modelFile) writer.startFile(table.text);
        return joiner.load(file, table);
      });
    }
    await passes.read(inputs[0]!, async (table) => {
      writer.startFile(table.text);
      if (header) {
        writer.pending.append(header);
        writer.endLine();
      } else if (join === 'anti')
        for (const index of tops.indexesIn(table)) writer.record(table.records, table.top[index]!);
      await joiner.stream(table);
    });
    writer.flush();
  };
  return { writeTo };
}

/** In tables of words, first rows with different keys may be rows, which must not be paired as headers are. */
function checkAssumedHeaders(tables: readonly InputTable[], keyColumns: readonly number[][]): void {
  const headings = tables.map(({ names }, file) =>
    keyColumns[file]!.map((column) => looseName(names?.[column] ?? '')).join(),
  );
  const filled = [...tables.keys()].filter((file) => tables[file]!.width > 0);
  const file = filled.find(
    (one) =>
      tables[one]!.isHeaderAssumed && !filled.some((other) => other !== one && headings[other] === headings[one]),
  );
  if (file === undefined) return;
  const options = 'give --header-lines 1 if so, or --no-header if not';
  throw pathError(
    tables[file]!.text.path,
    `cannot tell whether ${shown(headings[file]!)} is the name of a column; ${options}`,
  );
}
