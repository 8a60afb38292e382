import type { Located } from '@npaths/core/internal/paths';
import type { Options } from '../cli.js';
import type { Member } from '../member-files.js';
import type { Reader } from '../reader.js';
import type { Merge } from '../sink.js';
import { mergeBytes } from './bytes.js';
import { prepareCsv } from './csv.js';
import { prepareJoin } from './join/relational.js';
import { mergeLines, prepareHeaded } from './lines.js';
import { paste } from './paste.js';

const TEXT_MODES = ['lines', 'header', 'drop-header', 'header-lines', 'csv', 'on', 'paste'] as const;

export function isTextMode(options: Options): boolean {
  return TEXT_MODES.some((name) => options[name] !== undefined);
}

/** Checks what can be checked before anything is written, and returns the rest of the work. */
export async function prepareMerge(members: readonly Member[], reader: Reader, target?: Located): Promise<Merge> {
  const { options } = reader;
  if (options.on !== undefined) return prepareJoin(members, reader, options.on);
  if (options.csv) return prepareCsv(members, reader);
  if (options.paste) return (sink) => paste(members, reader, sink);
  if (options.header || options['drop-header'] || options['header-lines']) return prepareHeaded(members, reader);
  return (sink) => (options.lines ? mergeLines(members, reader, sink) : mergeBytes(members, reader, sink, target));
}
