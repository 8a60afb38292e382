import {
  detectLayout,
  hasTableName,
  mapBlocks,
  NO_BYTES,
  openText,
  readHeaded,
  readTable,
  Records,
  Spool,
  withBlocks,
  type Blocks,
  type Headed,
  type Source,
  type Sources,
  type TableOptions,
  type Text,
} from '@npaths/content';
import { pathError } from '@npaths/core/internal';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Naming } from '../parts/naming.js';
import type { Parts } from '../parts/parts.js';
import { LineGroups } from '../records/line-groups.js';
import { Cutter, TableCutter, TrimmingCutter } from './cutters.js';

/** What a source holds after its header. */
export interface Body {
  readonly records: Records;
  /** The columns, if it is a table with a header. */
  readonly names: readonly string[] | undefined;
  /** Its size in bytes and, with `--record-lines`, in records. Both are known only for `--parts`. */
  readonly length: number;
  readonly recordCount: number;
  readonly parts: Parts;
  readonly cutter: Cutter;
  readonly options: Options;
}

export type SplitBody = (body: Body, naming: Naming) => Promise<void>;

/** One source, and how it is read. */
interface Reading {
  readonly source: Source<Entry>;
  readonly sources: Sources<Entry>;
  readonly parts: Parts;
  readonly options: Options;
  readonly table: TableOptions;
  /** Whether the content says which parts there are, and not a count or a size. */
  readonly hasKey: boolean;
}

// What some program takes for a line end, with text after it.
const INNER_LINE_END = /[\0\n-\r\x1e\x85\u2028]\s*\S/;

/** Opens a source as text, hands its header to the parts, and lets `split` read the rest. */
export async function withBody(reading: Reading, split: (body: Body) => Promise<void>): Promise<void> {
  const { parts, table, options } = reading;
  const { text, size, recordCount } = await openMeasured(reading);
  await withBlocks(text, async () => {
    const headed = await readTop(parts.watchEncoding(text), reading);
    const { records, top, names } = headed;
    parts.setHeader(headed);
    const cutter = chooseCutter(headed, reading);
    await split({ records, names, length: size - parts.firstPreface.length, recordCount, parts, cutter, options });
    cutter.finish();
    if (!parts.hasWritten) checkBareHeader(text, top, table.headerLines);
  });
}

/** A file that is named as a table has rows as its records, even if no header is asked for. */
async function readTop(text: Text, { options, table }: Reading): Promise<Headed & Partial<Pick<Body, 'names'>>> {
  if (isCsv(options)) return readTable(text, table);
  if (options.header || table.headerLines) return readHeaded(text, table);
  const hasRows = hasTableName(text.path) || table.delimiter !== undefined;
  return {
    records: new Records(text, hasRows ? detectLayout(text, table).dialect : undefined),
    top: [],
    titleCount: 0,
  };
}

function isCsv(options: Options): boolean {
  return options.csv ?? options['by-column'] !== undefined;
}

function chooseCutter({ records, top }: Headed, { parts, options, hasKey }: Reading): Cutter {
  const { encoding } = records.text;
  if (options.trim) return new TrimmingCutter(parts, encoding, records.hasCrLineEnds);
  // In plain text a blank line counts like any other, as it does for GNU split.
  const isTable = top.length > 0 || records.dialect !== undefined || options['record-lines'] !== undefined;
  return isTable && !hasKey ? new TableCutter(parts, encoding, options['line-bytes'] ?? Infinity) : new Cutter(parts);
}

/** A source may give no parts only if all that it has is a header. */
function checkBareHeader({ path, decode }: Text, top: readonly Buffer[], headerLines: number | undefined): void {
  const refuse = (cause: string): never => {
    throw pathError(path, `would give no parts, as all of it was taken for the header: ${cause}`);
  };
  if (top.length > 1 && top.length < (headerLines ?? 0)) refuse('it is shorter than --header-lines says');
  if (headerLines === undefined && top.some((record) => INNER_LINE_END.test(decode(record))))
    refuse('that spans several lines; check its quotes and line ends, or use --header-lines 1 if it has no rows');
}

/** `--parts` needs the size or the count first. A file may be read twice for that, and a pipe is saved. */
async function openMeasured(reading: Reading): Promise<{ text: Text; size: number; recordCount: number }> {
  const { source, sources, parts, options, table } = reading;
  const isTable = isCsv(options) || options.header || table.headerLines || hasTableName(source.path);
  const open = (blocks: Blocks): Promise<Text> =>
    openText(blocks, source.path, 'nsplit', options.encoding, {
      holds: isTable ? 'table' : 'lines',
      bytesHint: '; -b cuts any file into bytes',
    });
  const file = sources.open(source);
  const isMeasured = options.parts !== undefined && !options['round-robin'];
  const spool = isMeasured && !source.isRereadable ? new Spool(() => parts.scratchFolder()) : undefined;
  const save = (block: Buffer = NO_BYTES): Buffer => {
    spool!.write(block);
    return block;
  };
  const text = await open(spool ? mapBlocks(file, save) : file);
  const fileSize = Number(file.stats.size);
  if (!isMeasured || !(spool || text.isCompressed || options['record-lines']))
    return { text, size: fileSize, recordCount: 0 };
  sources.meter.total += sources.meter.total && fileSize;
  const measured = await withBlocks(text, () => measure(text, reading));
  return { ...measured, text: await open(spool?.reopen(sources.meter) ?? sources.open(source)) };
}

async function measure(text: Text, reading: Reading): Promise<{ size: number; recordCount: number }> {
  const { records, top } = await readTop(text, reading);
  const lineCount = reading.options['record-lines'];
  const groups = lineCount === undefined ? undefined : new LineGroups(records, lineCount);
  const stream = groups ?? records;
  let size = top.reduce((sum, { length }) => sum + length, text.bom.length);
  for (let block = await stream.nextBlock(); block; block = await stream.nextBlock()) {
    size += block.length;
    groups?.scan(block, 0, block.length, Infinity);
  }
  return { size, recordCount: groups?.count ?? 0 };
}
