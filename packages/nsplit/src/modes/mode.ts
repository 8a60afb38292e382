import type { Reporter } from '@npaths/core/internal/cli';
import { parseDelimiter, type Source, type Sources } from '@npaths/core/internal/content';
import { compileRegex, groupsOf, type Entry, type GroupNames } from '@npaths/core/internal/template';
import type { Options } from '../cli.js';
import type { Parts } from '../parts.js';
import { withBody, type Body } from './body.js';
import { splitBytes } from './bytes.js';
import { splitByColumn } from './column.js';
import { splitLines } from './lines.js';
import { splitAtMarkers } from './marker.js';
import { splitEvenly, splitUpToSize } from './size.js';

export interface Mode {
  /** The groups that this mode gives each part. */
  readonly groups?: GroupNames;
  split(source: Source<Entry>, sources: Sources<Entry>, parts: Parts): Promise<void>;
}

const DEFAULT_LINES = 1000;

export function chooseMode(options: Options, reporter: Reporter): Mode {
  const { bytes, at, parts: partCount, 'by-column': column, 'line-bytes': maxBytes, lines = DEFAULT_LINES } = options;
  const delimiter = parseDelimiter(options.delimiter);
  const textMode = (split: (body: Body) => Promise<void>): Mode => ({
    split: (source, sources, parts) => withBody({ source, sources, parts, options, delimiter, reporter }, split),
  });
  if (bytes !== undefined) return { split: (source, sources, parts) => splitBytes(sources.open(source), bytes, parts) };
  if (column !== undefined) return textMode((body) => splitByColumn(body, column));
  if (maxBytes !== undefined) return textMode((body) => splitUpToSize(body, maxBytes));
  if (partCount !== undefined) return textMode((body) => splitEvenly(body, partCount));
  if (at === undefined) return textMode((body) => splitLines(body, lines));
  const marker = compileRegex(at, options['ignore-case'] ? 'i' : '', '--at');
  return {
    ...textMode((body) => splitAtMarkers(body, marker, options['drop-match'] ?? false)),
    groups: groupsOf(marker),
  };
}
