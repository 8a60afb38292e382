import { isUtf8 } from 'node:buffer';

/**
 * A path's bytes, held as a string so that rules see characters. A byte that is not part of valid UTF-8 is held as
 * the lone surrogate U+DC00 + byte, which valid text never contains, so the bytes can always be had back.
 */
export type Path = string;

const NOT_ASCII = /[^\0-\x7f]/;
const RAW_BYTE_BASE = 0xdc00;
// In Unicode mode the class matches lone surrogates only, never half of a pair.
const RAW_BYTES = /([\udc80-\udcff]+)/u;

/** Reads any bytes as a path, without loss. */
export function fromBytes(input: Uint8Array): Path {
  const bytes = Buffer.from(input.buffer, input.byteOffset, input.byteLength);
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  let validFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at]!;
    const length = sequenceLength(lead);
    if (lead < 0x80 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
    } else {
      text += bytes.toString('utf8', validFrom, at) + String.fromCharCode(RAW_BYTE_BASE + lead);
      validFrom = ++at;
    }
  }
  return text + bytes.toString('utf8', validFrom);
}

/** The bytes that a path stands for. */
export function toBytes(path: Path): Buffer {
  if (path.isWellFormed()) return Buffer.from(path);
  const pieces = path.split(RAW_BYTES).map((piece, index) => Buffer.from(piece, index % 2 === 0 ? 'utf8' : 'latin1'));
  return Buffer.concat(pieces);
}

/** The form to hand to `fs`, which takes a string faster but would mangle raw bytes in it. */
export function forSystem(path: Path): string | Buffer {
  return path.isWellFormed() ? path : toBytes(path);
}

/** An edit can join raw bytes into a valid character. This decodes them again, so that equal bytes are equal strings. */
export function canonical(path: Path): Path {
  return path.isWellFormed() ? path : fromBytes(toBytes(path));
}

/** Copies a string. A slice would keep the whole string that it was cut from in memory. */
export function detached(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}

/** Whether the path takes more than `limit` bytes. No UTF-16 unit takes over three, which settles most cases. */
export function isLongerThan(path: Path, limit: number): boolean {
  return path.length * 3 > limit && toBytes(path).length > limit;
}

/** The length of `bytes` without a UTF-8 character that its end cuts short. */
export function wholeCharacterLength(bytes: Uint8Array): number {
  for (let at = bytes.length - 1; at >= 0 && at >= bytes.length - 3; at--) {
    if (bytes[at]! >= 0xc0) return at + sequenceLength(bytes[at]!) > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

function sequenceLength(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

/** One character for each byte, so that strings compare as their bytes do. */
export function asLatin1(text: Path): string {
  return NOT_ASCII.test(text) ? toBytes(text).toString('latin1') : text;
}
