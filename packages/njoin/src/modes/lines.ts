import { CR, LF, Records, withBlocks, withoutLineEnd } from '@npaths/content';
import { Problems, shown, type Path } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { InputReader } from '../read/input-reader.js';
import { KeptTop, openLines, TwoPasses } from '../read/table.js';
import { TextWriter, type Merge, type Sink } from '../write/writer.js';
import { UniqueRows } from './unique.js';

// Excel adds columns with no name and no values at the end.
const EMPTY_LAST_COLUMNS = /(?<![,;\t])[,;\t]+$/;

/** Where the text of one input goes. `file` counts the inputs from 0. */
export interface Appending {
  readonly writer: TextWriter;
  readonly unique: UniqueRows | undefined;
  readonly file: number;
}

/** A merge that writes one input after another. */
export function appendEach(
  inputs: readonly Input[],
  { context: { settings, options } }: InputReader,
  append: (input: Input, to: Appending) => Promise<void>,
): Merge {
  const writeTo = async (sink: Sink): Promise<void> => {
    const writer = new TextWriter(sink, settings.between);
    const unique = options.unique ? new UniqueRows(inputs.length) : undefined;
    for (const [file, input] of inputs.entries()) if (writer.isWanted()) await append(input, { writer, unique, file });
    writer.flush();
  };
  return { writeTo };
}

export function prepareLines(inputs: readonly Input[], reader: InputReader): Merge {
  return appendEach(inputs, reader, async (input, to) =>
    withBlocks(await reader.open(input, 'lines'), (text) => {
      to.writer.startFile(text);
      return to.unique ? copyNew(new Records(text), to) : to.writer.copyBytes(new Records(text));
    }),
  );
}

/** `--header` and `--drop-header`. */
export async function prepareHeaded(inputs: readonly Input[], reader: InputReader): Promise<Merge> {
  const { options } = reader.context;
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

  let needsHeader = true;
  return appendEach(inputs, reader, (input, to) =>
    passes.read(input, (opened) => {
      const { text, top, records } = opened;
      to.writer.startFile(text);
      if (needsHeader) for (const index of tops.indexesIn(opened)) to.writer.record(records, top[index]!);
      needsHeader &&= text.sample.length === 0;
      return to.unique ? copyNew(records, to) : to.writer.copyRecords(records);
    }),
  );
}

/** Lines are compared without their line ends. */
function copyNew(records: Records, { writer, unique, file }: Appending): Promise<void> {
  const copy = (bytes: Buffer, start: number, end: number): void => {
    let stop = end;
    while (stop > start && (bytes[stop - 1] === LF || bytes[stop - 1] === CR)) stop--;
    if (unique!.isNew(file, bytes, start, stop)) writer.record(records, bytes, start, end);
  };
  return unique!.within(records.text.path, (check) => records.forEach(copy, () => (check(), writer.afterBlock())));
}
