import { isUtf8 } from 'node:buffer';
import { display, fromBytes, NpathsError } from '@npaths/core/internal/paths';

/** `bytes` stands for UTF-8 and every code page, all of which write line ends, quotes and delimiters as ASCII does. */
export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

const SNIFFED_BYTES = 64 * 1024;
const ASCII_SNIFFED_BYTES = 512;
const CONTROL = /[\0-\x08\x0e-\x19]/;
const MARKS: readonly (readonly [hex: string, encoding: Encoding])[] = [
  ['efbbbf', 'bytes'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

export function detectEncoding(start: Buffer): { encoding: Encoding; bomLength: number } {
  const hex = start.toString('hex', 0, 3);
  const mark = MARKS.find(([candidate]) => hex.startsWith(candidate));
  return mark ? { encoding: mark[1], bomLength: mark[0].length / 2 } : { encoding: sniffUtf16(start), bomLength: 0 };
}

export function unitBytes(encoding: Encoding): 1 | 2 {
  return encoding === 'bytes' ? 1 : 2;
}

/** The code unit at a byte offset. */
export function unitAt(bytes: Buffer, at: number, encoding: Encoding): number {
  if (encoding === 'bytes') return bytes[at]!;
  return encoding === 'utf-16le' ? bytes[at]! | (bytes[at + 1]! << 8) : (bytes[at]! << 8) | bytes[at + 1]!;
}

export type Decode = (bytes: Buffer, start?: number, end?: number) => string;

/** Text that is not UTF-8 is read in `codePage` or, with none, keeps its bytes as a path does. */
export function decoderFor(encoding: Encoding, codePage?: string): Decode {
  if (encoding === 'utf-16le') return (bytes, start, end) => bytes.toString('utf16le', start, end).toWellFormed();
  if (encoding === 'utf-16be') {
    return (bytes, start = 0, end = bytes.length) =>
      Buffer.from(bytes.subarray(start, end - ((end - start) % 2)))
        .swap16()
        .toString('utf16le')
        .toWellFormed();
  }
  const legacy = codePage === undefined ? undefined : codePageDecoder(codePage);
  return (bytes, start, end) => {
    const text = bytes.toString('utf8', start, end);
    if (!text.includes('\ufffd') || isUtf8(bytes.subarray(start, end))) return text;
    return legacy ? legacy(bytes.subarray(start, end)) + legacy() : fromBytes(bytes.subarray(start, end));
  };
}

/** Decodes a stream. Call it without bytes at the end. */
export function codePageDecoder(name: string): (bytes?: Buffer) => string {
  try {
    const decoder = new TextDecoder(name);
    if (decoder.encoding.startsWith('utf-16')) throw new RangeError(name);
    // Streaming also avoids a shortcut in some releases of Node that reads windows-1252 as Latin-1.
    return (bytes) => (bytes ? decoder.decode(bytes, { stream: true }) : decoder.decode());
  } catch {
    throw new NpathsError(`--encoding expected a code page such as windows-1252 or shift_jis, got ${display(name)}`);
  }
}

/** Without a BOM, UTF-16 shows in the zero halves of its ASCII characters, or at least in those of its line ends. */
function sniffUtf16(start: Buffer): Encoding {
  const bytes = start.subarray(0, Math.min(SNIFFED_BYTES, start.length - (start.length % 2)));
  if (bytes.length < 4 || !bytes.includes(0)) return 'bytes';
  const fits = (encoding: Encoding): boolean =>
    isMostlyAscii(bytes.subarray(0, ASCII_SNIFFED_BYTES), encoding) || hasWideLineEnds(bytes, encoding);
  return (['utf-16le', 'utf-16be'] as const).find(fits) ?? 'bytes';
}

function isMostlyAscii(bytes: Buffer, encoding: Encoding): boolean {
  const text = decoderFor(encoding)(bytes);
  const hasLineEnd = text.includes('\n') || !bytes.includes(0x0a);
  return hasLineEnd && !CONTROL.test(text) && text.replace(/[^\t-~]/g, '').length > text.length / 2;
}

function hasWideLineEnds(bytes: Buffer, encoding: Encoding): boolean {
  const text = decoderFor(encoding)(bytes);
  const count = (characters: string): number => characters.replace(/[^\r\n]/g, '').length;
  // The last unit may be half of a pair.
  if (count(text) === 0 || CONTROL.test(text) || text.slice(0, -1).includes('\ufffd')) return false;
  // Other text may hold a stray NUL. But it has no other control bytes, and not a NUL beside each line end.
  const narrow = bytes.toString('latin1').replaceAll('\0', '');
  return CONTROL.test(narrow) || (count(narrow) === count(text) && (count(text) > 1 || !isUtf8(bytes)));
}
