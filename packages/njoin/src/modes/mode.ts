import type { Located } from '@npaths/core/internal/paths';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from '../write/sink.js';
import { mergeBytes } from './bytes.js';

/** Checks what can be checked before anything is written, and returns the rest of the work. */
export async function prepareMerge(members: readonly Member[], reader: Reader, target?: Located): Promise<Merge> {
  if (reader.settings.mode === 'bytes') return (sink) => mergeBytes(members, reader, sink, target);
  return (await import('./text.js')).prepareText(members, reader);
}
