import type { Invocation } from '@npaths/kit/cli';
import { parseDelimiter, type Source, type Sources } from '@npaths/content';
import { compileRegex, groupsOf, type Entry, type GroupNames } from '@npaths/kit/template';
import type { Options } from '../cli.js';
import type { Naming } from '../parts/naming.js';
import type { Parts } from '../parts/parts.js';
import { splitByAmount } from './amount.js';
import { withBody, type SplitBody } from './body.js';
import { splitBytes } from './bytes.js';
import type { HeaderOptions } from './header.js';

export interface Mode {
  /** Whether each part has a `{key}`. */
  readonly hasKey?: boolean;
  /** The groups that this mode gives each part. */
  readonly groups?: GroupNames;
  split(source: Source<Entry>, sources: Sources<Entry>, parts: Parts, naming: Naming): Promise<void>;
}

export async function chooseMode(invocation: Invocation<Options>): Promise<Mode> {
  const { options, reporter } = invocation;
  const { bytes, at, 'by-column': column, 'record-lines': recordLines } = options;
  const table = headerOptions(options);
  const hasAmount = (options.lines ?? options['line-bytes'] ?? options.parts) !== undefined;
  const hasKey = column !== undefined || (at !== undefined && !hasAmount);
  const textMode = (split: SplitBody): Mode => ({
    hasKey,
    split: (source, sources, parts, naming) =>
      withBody({ source, sources, parts, options, table, reporter, hasKey }, (body) => split(body, naming)),
  });
  if (bytes !== undefined) return { split: (source, sources, parts) => splitBytes(sources.open(source), bytes, parts) };
  if (column !== undefined) {
    const { splitByColumn } = await import('./column.js');
    return textMode((body, naming) => splitByColumn(body, column, naming.mayMergeKeys));
  }
  if (recordLines !== undefined) {
    const { LineGroups } = await import('../records/line-groups.js');
    return textMode((body) => splitByAmount(body, new LineGroups(body.records, recordLines, body.warn), options));
  }
  if (at === undefined) return textMode((body) => splitByAmount(body, body.records, options));

  const regex = compileRegex(at, options['ignore-case'] ? 'i' : '', '--at');
  const { splitterAt } = await import('./at.js');
  return { ...textMode(splitterAt(regex, hasAmount, invocation)), groups: hasAmount ? undefined : groupsOf(regex) };
}

function headerOptions(options: Options): HeaderOptions | undefined {
  const isCsv = options.csv ?? options['by-column'] !== undefined;
  if (!isCsv && !options.header && options['header-lines'] === undefined) return undefined;
  return {
    isCsv,
    delimiter: parseDelimiter(options.delimiter),
    noQuotes: options['no-quotes'],
    headerLines: options['no-header'] ? 0 : options['header-lines'],
  };
}
