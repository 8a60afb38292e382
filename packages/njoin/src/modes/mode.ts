import type { Located } from '@npaths/core/internal/paths';
import type { Options } from '../cli.js';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Merge } from '../write/sink.js';
import { mergeBytes } from './bytes.js';

const TEXT_MODES = ['lines', 'header', 'drop-header', 'header-lines', 'csv', 'on', 'paste'] as const;

export function isTextMode(options: Options): boolean {
  return TEXT_MODES.some((name) => options[name] !== undefined);
}

/** Checks what can be checked before anything is written, and returns the rest of the work. */
export async function prepareMerge(members: readonly Member[], reader: Reader, target?: Located): Promise<Merge> {
  if (!isTextMode(reader.options)) return (sink) => mergeBytes(members, reader, sink, target);
  return (await import('./text.js')).prepareText(members, reader);
}
