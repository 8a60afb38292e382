import { CR, LF, Records, withBlocks, withoutLineEnd } from '@npaths/content';
import { Problems, shown, type Path } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { InputReader } from '../read/input-reader.js';
import { KeptTop, openLines, TwoPasses } from '../read/table.js';
import { TextWriter, type Merge, type Sink } from '../write/writer.js';
import { UniqueRows } from './unique.js';

// Excel adds columns with no name and no values at the end.
const EMPTY_LAST_COLUMNS = /(?<![,;\t])[,;\t]+$/;

export async function mergeLines(inputs: readonly Input[], reader: InputReader, sink: Sink): Promise<void> {
  const { settings, options } = reader.context;
  const writer = new TextWriter(sink, settings.between);
  const unique = options.unique ? new UniqueRows(inputs.length) : undefined;
  for (const [file, input] of inputs.entries()) {
    if (!writer.isWanted()) return;
    await withBlocks(await reader.open(input, 'lines'), (text) => {
      writer.startFile(text);
      return unique ? copyNew(new Records(text), file, unique, writer) : writer.copyBytes(new Records(text));
    });
  }
  writer.flush();
}

/** `--header` and `--drop-header`. */
export async function prepareHeaded(inputs: readonly Input[], reader: InputReader): Promise<Merge> {
  const { settings, options } = reader.context;
  const passes = new TwoPasses(reader, (input) => openLines(input, reader));
  const problems = new Problems();
  const tops = new KeptTop(reader.context);
  let first: { path: Path; header: string } | undefined;
  for (const input of inputs) {
    const opened = await passes.preview(input);
    const { text, top, titleCount } = opened;
    if (text.sample.length === 0) continue;
    tops.add(opened);
    const lines = top.slice(titleCount).map((record) => withoutLineEnd(text.decode(record)));
    const header = lines.map((line) => line.replace(EMPTY_LAST_COLUMNS, '')).join('\n');
    first ??= { path: text.path, header };
    if (options['drop-header'] || header === first.header) continue;
    problems.add(text.path, `its header differs from that of ${shown(first.path)}`, '--csv matches columns by name.');
  }
  problems.throwIfAny();

  const writeTo = async (sink: Sink): Promise<void> => {
    const writer = new TextWriter(sink, settings.between);
    const unique = options.unique ? new UniqueRows(inputs.length) : undefined;
    let needsHeader = true;
    for (const [file, input] of inputs.entries()) {
      if (!writer.isWanted()) return;
      await passes.read(input, (opened) => {
        const { text, top, records } = opened;
        writer.startFile(text);
        if (needsHeader) for (const index of tops.indexesIn(opened)) writer.record(records, top[index]!);
        needsHeader &&= text.sample.length === 0;
        return unique ? copyNew(records, file, unique, writer) : writer.copyRecords(records);
      });
    }
    writer.flush();
  };
  return { writeTo };
}

/** Lines are compared without their line ends. */
function copyNew(records: Records, file: number, unique: UniqueRows, writer: TextWriter): Promise<void> {
  const copy = (bytes: Buffer, start: number, end: number): void => {
    let stop = end;
    while (stop > start && (bytes[stop - 1] === LF || bytes[stop - 1] === CR)) stop--;
    if (unique.isNew(file, bytes, start, stop)) writer.record(records, bytes, start, end);
  };
  return unique.within(records.text.path, (check) => records.forEach(copy, () => (check(), writer.afterBlock())));
}
