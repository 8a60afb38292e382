import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from '../write/sink.js';
import { prepareCsv } from './csv.js';
import { prepareJoin } from './join/relational.js';
import { mergeLines, prepareHeaded } from './lines.js';
import { paste } from './paste.js';

/** `prepareMerge` for the modes that read their members as text. */
export async function prepareText(members: readonly Member[], reader: Reader): Promise<Merge> {
  const { options } = reader;
  if (options.on !== undefined) return prepareJoin(members, reader, options.on);
  if (options.csv) return prepareCsv(members, reader);
  if (options.paste) return (sink) => paste(members, reader, sink);
  if (options.header || options['drop-header'] || options['header-lines']) return prepareHeaded(members, reader);
  return (sink) => mergeLines(members, reader, sink);
}
