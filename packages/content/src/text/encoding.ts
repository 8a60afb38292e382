import { isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { display, fromBytes, loadPackage, NpathsError, once, pathError, type Path } from '@npaths/core/internal';

/** `bytes` stands for UTF-8 and every code page, all of which write line ends, quotes and delimiters as ASCII does. */
export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

export type Decode = (bytes: Buffer, start?: number, end?: number) => string;

export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const QUOTE = 0x22;

const BY_BOM: Record<string, Encoding> = { efbbbf: 'bytes', fffe: 'utf-16le', feff: 'utf-16be' };
const BY_NEWLINE: Record<string, Encoding> = { '0a': 'bytes', '0a00': 'utf-16le', '000a': 'utf-16be' };

const iconv = once(() => loadPackage<{ default: typeof Iconv }>('iconv-lite').default);

/** What the BOM says or, with none, the name that the user gave. */
export function detectEncoding(start: Buffer, name?: string): { encoding: Encoding; bomLength: number } {
  const named = name === undefined ? 'bytes' : encodingNamed(name);
  const hex = start.toString('hex', 0, 3);
  const bom = Object.keys(BY_BOM).find((candidate) => hex.startsWith(candidate));
  return bom ? { encoding: BY_BOM[bom]!, bomLength: bom.length / 2 } : { encoding: named, bomLength: 0 };
}

/** Refuses a name that is unknown, or whose line ends could not be found. */
export function encodingNamed(name: string): Encoding {
  const newline = iconv().encodingExists(name) ? iconv().encode('\n', name, { addBOM: false }).toString('hex') : '';
  const encoding = BY_NEWLINE[newline];
  if (encoding) return encoding;
  throw new NpathsError(`expected an encoding such as windows-1252, shift_jis or utf-16le, got ${display(name)}`);
}

/** Decodes whole characters. With no encoding to apply, bytes that are not UTF-8 are kept, as they are in a path. */
export function decoderFor(encoding: Encoding, codePage?: string, path?: Path): Decode {
  const name = encoding === 'bytes' ? codePage : encoding;
  if (name === undefined) return decodeUtf8;
  return (bytes, start, end) => {
    const decode = codePageDecoder(name, path);
    return decode(bytes.subarray(start, end)) + decode();
  };
}

/** Decodes a stream, and throws at bytes that the encoding does not have. Call it without bytes at the end. */
export function codePageDecoder(name: string, path?: Path): (bytes?: Buffer) => string {
  if (!iconv().encodingExists(name)) encodingNamed(name);
  const decoder = iconv().getDecoder(name, { fatal: true, stripBOM: false });
  return (bytes) => {
    try {
      return bytes ? decoder.write(bytes) : (decoder.end() ?? '');
    } catch {
      const reason = `is not valid ${name}: it is cut short, damaged or in another encoding`;
      throw path === undefined ? new NpathsError(`the text ${reason}`) : pathError(path, reason);
    }
  };
}

export function unitBytes(encoding: Encoding): 1 | 2 {
  return encoding === 'bytes' ? 1 : 2;
}

/** The code unit at a byte offset. */
export function unitAt(bytes: Buffer, at: number, encoding: Encoding): number {
  if (encoding === 'bytes') return bytes[at]!;
  return encoding === 'utf-16le' ? bytes[at]! | (bytes[at + 1]! << 8) : (bytes[at]! << 8) | bytes[at + 1]!;
}

function decodeUtf8(bytes: Buffer, start?: number, end?: number): string {
  const text = bytes.toString('utf8', start, end);
  return text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end)) ? fromBytes(bytes.subarray(start, end)) : text;
}
