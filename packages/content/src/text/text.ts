import { NpathsError, pathError, shown, type Path } from '@npaths/core/internal';
import { compressionOfData, MAGIC_BYTES } from '../compression/compression.js';
import { Lookahead, mapBlocks, NO_BYTES, type Blocks } from '../read/blocks.js';
import {
  codePageDecoder,
  CR,
  decoderFor,
  detectEncoding,
  LF,
  SPACE,
  unitAt,
  unitBytes,
  type Decode,
  type Encoding,
} from './encoding.js';
import { formatOfData } from './formats.js';
import { createLineScanner, PlainLineScanner } from './scanner.js';

/** A file opened as text: decompressed, after its BOM, in blocks of whole code units. */
export interface Text extends Blocks {
  readonly path: Path;
  readonly encoding: Encoding;
  /** The user's name for it, if that is what `decode` applies. */
  readonly codePage?: string | undefined;
  readonly isCompressed: boolean;
  readonly bom: Buffer;
  /** The first bytes after the BOM, from which the layout is found. */
  readonly sample: Buffer;
  readonly isSampleWhole: boolean;
  readonly decode: Decode;
}

interface TextOptions {
  /** Both refuse NULs in an unknown encoding. A table's sample reaches past any comments and its first line. */
  readonly holds?: 'lines' | 'table';
  /** Ends the error for a file that is not text, to say how the command can take it as bytes. */
  readonly bytesHint?: string;
}

/** For a file of a known format that holds no lines, such as a zip archive. */
export class NotTextError extends NpathsError {}

export const MAX_RECORD_BYTES = 16 * 1024 * 1024;

const SAMPLE_BYTES = 64 * 1024;
const UTF_32_MARKS = ['fffe0000', '0000feff'];
const LINE_THAT_IS_NO_COMMENT = /(?<![^\r\n])(?!"?#|"?sep=|[ \t]*[\r\n])/;
const HAS_NULS =
  'has NUL bytes and no BOM, so it is binary data or UTF-16; if it is text, give --encoding utf-16le (or utf-8)';

/** Takes over `file`, and closes it if it cannot be read as text. `command` is for the hint in an error. */
export async function openText(
  file: Blocks,
  path: Path,
  command: string,
  encodingName?: string,
  { holds, bytesHint = '' }: TextOptions = {},
): Promise<Text> {
  let blocks = new Lookahead(file);
  try {
    const compression = compressionOfData(await blocks.peek(MAGIC_BYTES));
    if (compression) blocks = await decompressed(blocks, path);
    const start = await blocks.peek(SAMPLE_BYTES);
    const pipe = (converter: string): string => `pipe it: ${converter} ${shown(path)} | ${command} -`;
    if (compressionOfData(start)) throw pathError(path, `is compressed twice; ${pipe(`${compression!.name} -dc`)}`);
    if (UTF_32_MARKS.includes(start.toString('hex', 0, 4)))
      throw pathError(path, `UTF-32 is not read directly; ${pipe('iconv -f UTF-32 -t UTF-8')}`);
    const format = formatOfData(start);
    if (format && (holds || format.advice))
      throw new NotTextError(
        `${shown(path)}: is ${format.name}, not text${format.advice ? `; ${format.advice}` : ''}${bytesHint}`,
      );
    const { encoding, bomLength } = detectEncoding(start, encodingName);
    if (holds && bomLength === 0 && encodingName === undefined && start.subarray(0, SAMPLE_BYTES).includes(0))
      throw pathError(path, HAS_NULS + bytesHint);
    blocks.skip(bomLength);
    const codePage = bomLength === 0 && encoding === 'bytes' ? encodingName : undefined;
    const length = holds === 'table' ? await measureSample(blocks, path, encoding) : SAMPLE_BYTES;
    const sample = (await blocks.peek(length)).subarray(0, length);
    const isSampleWhole = sample.length < length;
    const units = encoding === 'bytes' ? blocks : inWholeUnits(blocks);
    return {
      path,
      encoding,
      codePage,
      isCompressed: compression !== undefined,
      bom: Buffer.from(start.subarray(0, bomLength)),
      sample: isSampleWhole ? sample : withoutCutCharacter(sample, encoding),
      isSampleWhole,
      decode: decoderFor(encoding, codePage, path),
      read: () => units.read(),
      close: () => units.close(),
    };
  } catch (error) {
    blocks.close();
    throw error;
  }
}

/** Takes over blocks that start as a compressed format does. */
export async function decompressed(blocks: Lookahead, path: Path): Promise<Lookahead> {
  const { decompressBlocks } = await import('../compression/decompress.js');
  return new Lookahead(await decompressBlocks(blocks, compressionOfData(await blocks.peek(MAGIC_BYTES))!, path));
}

/** Whether CR is the only line end, apart from one LF at the very end. */
export function hasCrLineEnds({ sample, isSampleWhole, encoding, decode }: Text): boolean {
  if (!sample.includes(CR)) return false;
  // A quoted cell may hold an LF even so. A CR at the end of a partial sample may be half of a CRLF.
  const start = encoding === 'bytes' ? sample.toString('latin1') : decode(sample);
  const unquoted = withoutQuoted(start, isSampleWhole).replace(isSampleWhole ? /\r{0,2}\n$/ : /\r$/, '');
  return unquoted.includes('\r') && !unquoted.includes('\n');
}

export function withoutLineEnd(record: string): string {
  const end = record.charCodeAt(record.length - 1) === LF ? record.length - 1 : record.length;
  return record.slice(0, record.charCodeAt(end - 1) === CR ? end - 1 : end);
}

/** Leaves out what is in quotes. Unless the text is whole, that includes a cell that is still open at its end. */
function withoutQuoted(text: string, isWhole: boolean): string {
  const rest = text.replace(/"[^"]*"/g, '');
  return isWhole ? rest : rest.replace(/(?<![^\t\r\n;|, ])"[^]*/, '');
}

/** How many bytes it takes to see the end of the first line after the comments, and some rows. */
async function measureSample(blocks: Lookahead, path: Path, encoding: Encoding): Promise<number> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const bytes = (await blocks.peek(length)).subarray(0, length);
    if (bytes.length < length) return length;
    const text = encoding === 'bytes' ? bytes.toString('latin1') : codePageDecoder(encoding, path)(bytes);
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

/** Ends the sample after a space, a tab or a line end, which no encoding uses as part of another character. */
function withoutCutCharacter(sample: Buffer, encoding: Encoding): Buffer {
  const width = unitBytes(encoding);
  let end = sample.length;
  while (end > 0 && unitAt(sample, end - width, encoding) > SPACE) end -= width;
  return end === 0 ? sample : sample.subarray(0, end);
}

/** Only the last block of a truncated file has an odd length. */
function inWholeUnits(blocks: Blocks): Blocks {
  let odd = NO_BYTES;
  return mapBlocks(blocks, (block) => {
    if (block === undefined) return odd;
    // A 16-bit view needs an even address, which a fresh buffer has.
    const bytes = odd.length > 0 || block.byteOffset % 2 === 1 ? Buffer.concat([odd, block]) : block;
    const length = bytes.length - (bytes.length % 2);
    odd = Buffer.from(bytes.subarray(length));
    return bytes.subarray(0, length);
  });
}

/** Takes over `file`, which may be compressed or binary. A last line without a newline counts too. */
export async function countLines(file: Blocks, path: Path): Promise<number> {
  let blocks = new Lookahead(file);
  try {
    if (compressionOfData(await blocks.peek(MAGIC_BYTES))) blocks = await decompressed(blocks, path);
    const { encoding } = detectEncoding(await blocks.peek(MAGIC_BYTES));
    const [scanner, units] = [createLineScanner(encoding), encoding === 'bytes' ? blocks : inWholeUnits(blocks)];
    // Classic Mac OS, and Excel there, end lines in CR alone. That counts only in a file with no LF.
    const crScanner = new PlainLineScanner(encoding, CR);
    let [count, crCount, isInLine] = [0, 0, false];
    for (let block = await units.read(); block; block = await units.read()) {
      isInLine = scanner.scan(block, 0, block.length, Infinity) !== block.length;
      count += scanner.found;
      if (count > 0) continue;
      isInLine = crScanner.scan(block, 0, block.length, Infinity) !== block.length;
      crCount += crScanner.found;
    }
    return (count || crCount) + Number(isInLine);
  } finally {
    blocks.close();
  }
}
