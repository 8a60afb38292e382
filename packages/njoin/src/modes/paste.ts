import { decoderFor, NO_BYTES, Records, Spool, withoutLineEnd } from '@npaths/content';
import { toBytes } from '@npaths/core/internal';
import type { Input } from '../read/input-files.js';
import type { InputReader } from '../read/input-reader.js';
import { TextWriter, type Sink } from '../write/writer.js';

/** Lines that hold `width` inputs side by side. */
interface Strip {
  readonly records: Records;
  readonly width: number;
}

const MAX_OPEN = 12;
const LINES_PER_STEP = 256;

/** More inputs than may be open at once are first pasted in batches, into temporary files. */
export async function paste(inputs: readonly Input[], reader: InputReader, sink: Sink): Promise<void> {
  const writer = new TextWriter(sink);
  const separator = reader.context.settings.delimiter ?? '\t';
  // One serves all batches, as each is written whole before the next begins.
  const spool = new Spool(() => sink.scratchFolder);

  const openStrips = async (from: number, to: number): Promise<Strip[]> => {
    let batch = 1;
    while (batch * MAX_OPEN < to - from) batch *= MAX_OPEN;
    const strips: Strip[] = [];
    for (let start = from; start < to; start += batch) strips.push(await openStrip(start, Math.min(to, start + batch)));
    return strips;
  };
  const openStrip = async (from: number, to: number): Promise<Strip> => {
    if (to - from === 1) {
      const text = await reader.open(inputs[from]!, 'lines');
      writer.startFile(text);
      return { records: new Records(text), width: 1 };
    }
    // With CRLF, a line that ends in a CR of its own keeps it.
    await zip(
      await openStrips(from, to),
      separator,
      (line) => spool.write(toBytes(`${line}\r\n`)),
      () => Promise.resolve(true),
    );
    const blocks = spool.reopen({ ...reader.context.files.sources.meter });
    const plain = {
      encoding: 'bytes',
      bom: NO_BYTES,
      sample: NO_BYTES,
      isSampleWhole: false,
      isCompressed: false,
    } as const;
    const text = {
      ...plain,
      path: inputs[from]!.path,
      decode: decoderFor('bytes'),
      read: () => blocks.read(),
      close: () => blocks.close(),
    };
    return { records: new Records(text), width: to - from };
  };

  await zip(
    await openStrips(0, inputs.length),
    separator,
    (line) => writer.line(line),
    () => writer.afterBlock(),
  );
  writer.flush();
}

async function zip(
  strips: readonly Strip[],
  separator: string,
  emit: (line: string) => void,
  goesOn: () => Promise<boolean>,
): Promise<void> {
  const ended = new Set<Strip>();
  for (let line = 1; line % LINES_PER_STEP > 0 || (await goesOn()); line++) {
    const cells: string[] = [];
    for (const strip of strips) {
      const record = ended.has(strip) ? undefined : await strip.records.next();
      if (record === undefined) ended.add(strip);
      cells.push(record ? withoutLineEnd(strip.records.text.decode(record)) : separator.repeat(strip.width - 1));
    }
    if (ended.size === strips.length) break;
    emit(cells.join(separator));
  }
  for (const { records } of strips) records.text.close();
}
