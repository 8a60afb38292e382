import type { Invocation } from '@npaths/kit/cli';
import { parseDelimiter, withBlocks, type FileBlocks, type Source, type Sources } from '@npaths/content';
import { compileRegex, groupsOf, type Entry, type GroupNames } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Naming } from '../parts/naming.js';
import type { Part, Parts } from '../parts/parts.js';
import { LineGroups } from '../records/line-groups.js';
import { splitByAmount } from './amount.js';
import { withBody, type Body, type SplitBody } from './body.js';

export interface Mode {
  /** Whether each part has a `{key}`. */
  readonly hasKey?: boolean;
  /** The groups that this mode gives each part. */
  readonly groups?: GroupNames;
  split(source: Source<Entry>, sources: Sources<Entry>, parts: Parts, naming: Naming): Promise<void>;
  /** May still refuse, after the last source. */
  readonly finish?: () => void;
}

const FASTQ_NAME = /\.f(?:ast)?q(?:\.(?:gz|xz|zst|bz2))?$/i;

export async function chooseMode(invocation: Invocation<Options>): Promise<Mode> {
  const { options } = invocation;
  const { bytes, at, 'by-column': column } = options;
  const table = {
    delimiter: parseDelimiter(options.delimiter),
    noQuotes: options['no-quotes'],
    headerLines: options['no-header'] ? 0 : options['header-lines'],
    knownNames: column?.split(','),
  };
  const hasAmount = (options.lines ?? options['line-bytes'] ?? options.parts) !== undefined;
  const hasKey = column !== undefined || (at !== undefined && !hasAmount);
  const textMode = (split: SplitBody): Mode => ({
    hasKey,
    split: (source, sources, parts, naming) =>
      withBody({ source, sources, parts, options: optionsFor(source, options), table, hasKey }, (body) =>
        split(body, naming),
      ),
  });
  if (bytes !== undefined) return { split: (source, sources, parts) => splitBytes(sources.open(source), bytes, parts) };
  if (column !== undefined) {
    const { splitByColumn } = await import('./column.js');
    return textMode((body, naming) => splitByColumn(body, column, naming.mayMergeKeys));
  }
  if (at === undefined) return textMode(splitRecords);

  const regex = compileRegex(at, options['ignore-case'] ? 'i' : '', '--at');
  const { split, finish } = (await import('./at.js')).splitterAt(regex, hasAmount, invocation);
  return { ...textMode(split), finish, groups: hasAmount ? undefined : groupsOf(regex) };
}

/** A FASTQ file that is cut by size is cut between its reads. */
function optionsFor({ path }: Source<Entry>, options: Options): Options {
  const isBySize = (options.parts ?? options['line-bytes']) !== undefined && options.at === undefined;
  return isBySize && FASTQ_NAME.test(path) ? { 'record-lines': 4, ...options } : options;
}

function splitRecords(body: Body): Promise<void> {
  const lineCount = body.options['record-lines'];
  return splitByAmount(body, lineCount === undefined ? body.records : new LineGroups(body.records, lineCount));
}

function splitBytes(file: FileBlocks, size: number, parts: Parts): Promise<void> {
  return withBlocks(file, async () => {
    let part: Part | undefined;
    let room = 0;
    for (let block = await file.read(); block; block = await file.read()) {
      for (let at = 0; at < block.length;) {
        if (room === 0) [part, room] = [parts.add(), size];
        const length = Math.min(room, block.length - at);
        parts.write(part!, block, at, (at += length));
        room -= length;
        await parts.catchUp();
      }
      room -= await parts.copyFrom(part!, file, room);
    }
  });
}
