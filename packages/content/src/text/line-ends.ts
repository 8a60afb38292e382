import { mapBlocks, NO_BYTES, type Blocks } from '../read/blocks.js';
import { CR, LF } from '../table/dialect.js';
import { unitAt, unitBytes } from './encoding.js';
import { withoutQuoted } from './sample-size.js';
import type { Text } from './text.js';

/** Whether CR is the only line end, apart from one LF at the very end. */
export function hasCrLineEnds({ sample, isSampleWhole, decode }: Text): boolean {
  if (!sample.includes(CR)) return false;
  // A quoted cell may hold an LF even so. A CR at the end of a partial sample may be half of a CRLF.
  const unquoted = withoutQuoted(decode(sample), isSampleWhole).replace(isSampleWhole ? /\r{0,2}\n$/ : /\r$/, '');
  return unquoted.includes('\r') && !unquoted.includes('\n');
}

/** Moves a CR at the end of a block to the next block, so that a scanner can see whether an LF follows it. */
export function keepCrLfTogether(text: Text): Blocks {
  const width = unitBytes(text.encoding);
  let held = NO_BYTES;
  return mapBlocks(text, (block) => {
    if (block === undefined) return held;
    const bytes = held.length > 0 ? Buffer.concat([held, block]) : block;
    const last = bytes.length - width;
    const length = last >= 0 && last % width === 0 && unitAt(bytes, last, text.encoding) === CR ? last : bytes.length;
    held = Buffer.from(bytes.subarray(length));
    return bytes.subarray(0, length);
  });
}

export function withoutLineEnd(record: string): string {
  const end = record.charCodeAt(record.length - 1) === LF ? record.length - 1 : record.length;
  return record.slice(0, record.charCodeAt(end - 1) === CR ? end - 1 : end);
}
