import type { Reporter } from '@npaths/kit/cli';
import {
  NO_BYTES,
  openText,
  Records,
  withBlocks,
  type Blocks,
  type Source,
  type Sources,
  type Text,
} from '@npaths/content';
import { shown } from '@npaths/core/internal/paths';
import type { Entry } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import { Cutter } from '../cut/cutter.js';
import type { Naming } from '../parts/naming.js';
import type { Parts } from '../parts/parts.js';
import { readHeader, checkBareHeader, type Header, type HeaderOptions } from './header.js';
import { readThrough } from './read-through.js';

/** What a source holds after its header. */
export interface Body {
  readonly records: Records;
  /** The columns, if it is a table with a header. */
  readonly names: readonly string[] | undefined;
  /** Its size, which is known only for `--parts`. */
  readonly length: number;
  readonly parts: Parts;
  readonly cutter: Cutter;
  readonly warn: (message: string) => void;
}

export type SplitBody = (body: Body, naming: Naming) => Promise<void>;

interface Job {
  readonly source: Source<Entry>;
  readonly sources: Sources<Entry>;
  readonly parts: Parts;
  readonly options: Options;
  /** Nothing for plain text with no header. */
  readonly table: HeaderOptions | undefined;
  readonly reporter: Reporter;
  /** Whether the content says which parts there are, and not a count or a size. */
  readonly hasKey: boolean;
}

/** Opens a source as text, hands its header to the parts, and lets `split` read the rest. */
export async function withBody(job: Job, split: (body: Body) => Promise<void>): Promise<void> {
  const { source, parts, table, reporter } = job;
  const warn = (message: string): void => reporter.note(`${shown(source.path)}: ${message}`);
  const { text, size } = await openMeasured(job);
  await withBlocks(text, async () => {
    const start: Header = table ? await readHeader(text, table, warn) : { records: new Records(text), header: [] };
    const { records, header, names, doubt } = start;
    parts.firstPreface = Buffer.concat([text.bom, ...header]);
    // UTF-16 cannot be read without its BOM.
    parts.preface = header.length > 0 || text.encoding !== 'bytes' ? parts.firstPreface : NO_BYTES;
    const cutter = await chooseCutter(job, records, header.length > 0, warn);
    await split({ records, names, length: size - parts.firstPreface.length, parts, cutter, warn }).catch(
      (error: unknown) => {
        // A wrong header is the likely cause.
        if (doubt !== undefined) warn(doubt);
        throw error;
      },
    );
    cutter.finish();
    if (table && parts.list.length === 0) checkBareHeader(start, table, warn);
    if (doubt !== undefined) warn(doubt);
  });
}

async function chooseCutter(
  { parts, options, hasKey }: Job,
  records: Records,
  hasHeader: boolean,
  warn: Body['warn'],
): Promise<Cutter> {
  // In plain text a blank line counts like any other, as it does for GNU split.
  const isTable = hasHeader || options.csv || options['record-lines'] !== undefined;
  if (!options.trim && (hasKey || !isTable)) return new Cutter(parts);
  const { TableCutter, TrimmingCutter } = await import('../cut/blank-lines.js');
  const { encoding } = records.text;
  return options.trim
    ? new TrimmingCutter(parts, encoding, records.hasCrLineEnds)
    : new TableCutter(parts, encoding, options['line-bytes'] ?? Infinity, warn);
}

/** `--parts` needs the size first. A compressed file is read twice for that, and a pipe is saved. */
async function openMeasured({ source, sources, parts, options, table }: Job): Promise<{ text: Text; size: number }> {
  const open = (blocks: Blocks): Promise<Text> =>
    openText(blocks, source.path, 'nsplit', options.encoding, {
      isTable: table !== undefined,
      bytesHint: ', or cut it into bytes with -b',
    });
  const file = sources.open(source);
  const text = await open(file);
  if (options.parts === undefined || options['round-robin'] || (source.isRereadable && !text.isCompressed))
    return { text, size: Number(file.stats.size) };
  const { size, spool } = await readThrough(text, source.isRereadable ? undefined : parts);
  sources.meter.total += sources.meter.total && Number(file.stats.size);
  return { text: await open(spool?.reopen(sources.meter) ?? sources.open(source)), size };
}
