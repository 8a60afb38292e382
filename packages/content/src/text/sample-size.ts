import { pathError, type Path } from '@npaths/core/internal/paths';
import type { Lookahead } from '../read/blocks.js';
import { decoderFor, type Encoding } from './encoding.js';

export const SAMPLE_BYTES = 64 * 1024;
export const MAX_RECORD_BYTES = 16 * 1024 * 1024;

const LINE_THAT_IS_NO_COMMENT = /(?<![^\r\n])(?!"?#|"?sep=|[ \t]*[\r\n])/;

/** How many bytes it takes to see the end of the first line after the comments, and some rows. */
export async function growSample(
  blocks: Lookahead,
  path: Path,
  encoding: Encoding,
  bomLength: number,
): Promise<number> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const bytes = await blocks.peek(length);
    if (bytes.length < length) return length;
    const text =
      encoding === 'bytes'
        ? bytes.toString('latin1', bomLength, length)
        : decoderFor(encoding)(bytes, bomLength, length);
    const start = text.search(LINE_THAT_IS_NO_COMMENT);
    const rest = start === -1 ? '' : text.slice(start);
    if (rest.length >= SAMPLE_BYTES / 4 && /[\r\n][^]/.test(withoutQuoted(rest, false))) return length;
    if (length < MAX_RECORD_BYTES) continue;
    // Lines such as `#ff0000,red` are rows.
    if (rest === '' && /[\r\n]#[ #]/.test(text.slice(-SAMPLE_BYTES)))
      throw pathError(path, 'the comments above its header are over the limit of 16 MiB');
    return rest === '' ? SAMPLE_BYTES : length;
  }
}

/** Leaves out what is in quotes. Unless the text is whole, that includes a cell that is still open at its end. */
export function withoutQuoted(text: string, isWhole: boolean): string {
  const rest = text.replace(/"[^"]*"/g, '');
  return isWhole ? rest : rest.replace(/(?<![^\t\r\n;|, ])"[^]*/, '');
}
