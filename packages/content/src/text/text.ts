import { pathError, shown, type Path } from '@npaths/core/internal/paths';
import { Lookahead, mapBlocks, NO_BYTES, type Blocks } from '../read/blocks.js';
import { compressionOfData, MAGIC_BYTES } from '../compression/compression.js';
import { decoderFor, detectEncoding, type Decode, type Encoding } from './encoding.js';
import { describeBinary, describeFormat } from './not-text.js';
import { growSample, SAMPLE_BYTES } from './sample-size.js';

/** A file opened as text: decompressed, after its BOM, in blocks of whole code units. */
export interface Text extends Blocks {
  readonly path: Path;
  readonly encoding: Encoding;
  readonly isCompressed: boolean;
  readonly bom: Buffer;
  /** The first bytes after the BOM, for guessing the layout. */
  readonly sample: Buffer;
  readonly isSampleWhole: boolean;
  readonly decode: Decode;
}

interface TextOptions {
  /** Refuses all binary data, and makes the sample reach past any comments and the first line, however long they are. */
  readonly isTable?: boolean;
  /** Ends the error for a file that is not text, to say how the command can take it as bytes. */
  readonly bytesHint?: string;
}

const UTF_32_MARKS = ['fffe0000', '0000feff'];

/**
 * Takes over `file`, and closes it if it cannot be read as text. `reader` is the command, for the hint in an error.
 */
export async function openText(
  file: Blocks,
  path: Path,
  reader: string,
  codePage?: string,
  { isTable = false, bytesHint = '' }: TextOptions = {},
): Promise<Text> {
  let blocks = new Lookahead(file);
  try {
    const compression = compressionOfData(await blocks.peek(MAGIC_BYTES));
    if (compression) {
      const { decompressBlocks } = await import('../compression/decompress.js');
      blocks = new Lookahead(await decompressBlocks(blocks, compression, path));
    }
    const start = await blocks.peek(SAMPLE_BYTES);
    const inner = compressionOfData(start);
    if (inner)
      throw pathError(path, `is compressed twice; pipe it: ${compression!.name} -dc ${shown(path)} | ${reader} -`);
    if (UTF_32_MARKS.includes(start.toString('hex', 0, 4)))
      throw pathError(
        path,
        `UTF-32 is not read directly; pipe it: iconv -f UTF-32 -t UTF-8 ${shown(path)} | ${reader} -`,
      );
    const { encoding, bomLength } = detectEncoding(start);
    const format = describeFormat(start, path) ?? (isTable && encoding === 'bytes' ? describeBinary(start) : undefined);
    if (format) throw pathError(path, format + bytesHint);
    const length = isTable ? await growSample(blocks, path, encoding, bomLength) : SAMPLE_BYTES;
    const sampled = length > SAMPLE_BYTES ? await blocks.peek(length) : start;
    blocks.skip(bomLength);
    const units = encoding === 'bytes' ? blocks : inWholeUnits(blocks);
    return {
      path,
      encoding,
      isCompressed: compression !== undefined,
      bom: Buffer.from(start.subarray(0, bomLength)),
      sample: sampled.subarray(bomLength, length),
      isSampleWhole: sampled.length < length,
      decode: decoderFor(encoding, codePage),
      read: () => units.read(),
      close: () => units.close(),
    };
  } catch (error) {
    blocks.close();
    throw error;
  }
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
