import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import { prepareJoin } from '../relational/relational.js';
import type { Merge } from '../write/sink.js';
import { prepareCsv } from './csv.js';
import { mergeLines, prepareHeaded } from './lines.js';
import { paste } from './paste.js';

/** `prepareMerge` for the modes that read their members as text. */
export async function prepareText(members: readonly Member[], reader: Reader): Promise<Merge> {
  const { mode } = reader.settings;
  if (mode === 'on') return prepareJoin(members, reader, reader.options.on!);
  if (mode === 'csv') return prepareCsv(members, reader);
  if (mode === 'paste') return (sink) => paste(members, reader, sink);
  if (mode === 'header') return prepareHeaded(members, reader);
  return (sink) => mergeLines(members, reader, sink);
}
