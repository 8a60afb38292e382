import type { Invocation } from '@npaths/core/internal/cli';
import { parseDelimiter, type Source, type Sources } from '@npaths/core/internal/content';
import { compileRegex, groupsOf, type Entry, type GroupNames } from '@npaths/core/internal/template';
import type { Options } from '../cli.js';
import type { Naming } from '../naming.js';
import type { Parts } from '../parts.js';
import { LineGroups } from '../records/line-groups.js';
import { leadingLiteral } from '../records/literal.js';
import { MarkerReader } from '../records/markers.js';
import { Matcher } from '../records/matcher.js';
import { Sections } from '../records/sections.js';
import type { RecordStream } from '../records/stream.js';
import { withBody, type Body } from './body.js';
import { splitBytes } from './bytes.js';
import { splitByColumn } from './column.js';
import { splitLines } from './lines.js';
import { splitAtMarkers } from './marker.js';
import { splitInTurn } from './round-robin.js';
import { splitEvenly, splitUpToSize } from './size.js';

export interface Mode {
  /** Whether each part has a `{key}`. */
  readonly hasKey?: boolean;
  /** The groups that this mode gives each part. */
  readonly groups?: GroupNames;
  split(source: Source<Entry>, sources: Sources<Entry>, parts: Parts, naming: Naming): Promise<void>;
}

const DEFAULT_LINES = 1000;

export function chooseMode({ options, reporter, watcher }: Invocation<Options>): Mode {
  const { bytes, at, 'by-column': column, 'record-lines': recordLines, 'drop-match': dropsMatch = false } = options;
  const delimiter = parseDelimiter(options.delimiter);
  const hasAmount = (options.lines ?? options['line-bytes'] ?? options.parts) !== undefined;
  const hasKey = column !== undefined || (at !== undefined && !hasAmount);
  const textMode = (split: (body: Body, naming: Naming) => Promise<void>): Mode => ({
    hasKey,
    split: (source, sources, parts, naming) =>
      withBody({ source, sources, parts, options, delimiter, reporter, hasKey }, (body) => split(body, naming)),
  });
  if (bytes !== undefined) return { split: (source, sources, parts) => splitBytes(sources.open(source), bytes, parts) };
  if (column !== undefined) return textMode((body, naming) => splitByColumn(body, column, naming.mayMergeKeys));
  if (recordLines !== undefined)
    return textMode((body) => splitRecords(body, new LineGroups(body.records, recordLines, body.warn), options));
  if (at === undefined) return textMode((body) => splitRecords(body, body.records, options));

  const matcher = new Matcher(compileRegex(at, options['ignore-case'] ? 'i' : '', '--at'), watcher);
  const literal = leadingLiteral(matcher.regex);
  const markerMode = (split: (body: Body, reader: MarkerReader, naming: Naming) => Promise<void>): Mode =>
    textMode(async (body, naming) => {
      const reader = new MarkerReader(
        body.records,
        matcher,
        body.records.text.encoding === 'bytes' ? literal : undefined,
      );
      await split(body, reader, naming);
      if (!reader.hasMatched && body.parts.list.length > 0) body.warn('no line matches --at, so it is all one part');
    });
  if (hasAmount) return markerMode((body, reader) => splitRecords(body, new Sections(reader, dropsMatch), options));
  const groups = groupsOf(matcher.regex);
  return {
    ...markerMode((body, reader, { repeatsNames }) =>
      splitAtMarkers(body, reader, { groups, dropsMatch, sharesParts: repeatsNames }),
    ),
    groups,
  };
}

function splitRecords(body: Body, records: RecordStream, options: Options): Promise<void> {
  const { parts: count, 'line-bytes': maxBytes, lines = DEFAULT_LINES } = options;
  if (maxBytes !== undefined) return splitUpToSize(body, records, maxBytes);
  if (count === undefined) return splitLines(body, records, lines);
  return options['round-robin'] ? splitInTurn(body, records, count) : splitEvenly(body, records, count);
}
