import { causeOf, loadZlib, NpathsError, pathError, type Path } from '@npaths/core/internal';
import { BLOCK_BYTES, NO_BYTES, type Blocks } from '../read/blocks.js';

const MIN_CHUNK_BYTES = 64;
const MAX_CHUNK_BYTES = 64 * 1024;
const HEADER = Buffer.from('1f8b0800000000000003', 'hex');
const EMPTY_LAST_BLOCK = Buffer.from('0300', 'hex');

export function gunzipBlocks(inner: Blocks, path: Path): Blocks {
  const gunzip = loadZlib().createGunzip({
    chunkSize: Math.max(MIN_CHUNK_BYTES, Math.min(BLOCK_BYTES, MAX_CHUNK_BYTES)),
  });
  let fedBytes = 0;
  const feed = async (): Promise<void> => {
    for (let block = await inner.read(); block && !gunzip.destroyed; block = await inner.read()) {
      const bytes = block;
      await new Promise((resolve) => gunzip.write(bytes, resolve));
      // zlib stops silently at a zero byte after a member. Padding is harmless, but more data would be lost.
      const unused = bytes.subarray(Math.max(0, gunzip.bytesWritten - fedBytes));
      fedBytes += bytes.length;
      if (!gunzip.errored && unused.some(Boolean)) throw pathError(path, 'has other data after its gzip data');
    }
    gunzip.end();
  };
  const feeding = feed().catch((error: Error) => {
    gunzip.destroy(error);
    return error;
  });
  const chunks = gunzip[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  const read = async (): Promise<Buffer | undefined> => {
    try {
      const { value } = await chunks.next();
      const failure = value === undefined ? await feeding : undefined;
      if (failure) throw failure;
      return value;
    } catch (error) {
      throw error instanceof NpathsError
        ? error
        : pathError(path, `the gzip data is truncated or damaged (${causeOf(error)})`);
    }
  };
  const close = (): void => {
    gunzip.on('error', () => {}).destroy();
    inner.close();
  };
  return { read, close };
}

/**
 * Writes one gzip member from pieces that are compressed on their own. It keeps two numbers where a zlib stream
 * keeps 256 KB, so 100,000 files can be under way at once.
 */
export class GzipFramer {
  private checksum = 0;
  private length = 0;
  private hasStarted = false;

  compress(bytes: Buffer): Buffer {
    const zlib = loadZlib();
    this.checksum = zlib.crc32(bytes, this.checksum);
    this.length += bytes.length;
    return Buffer.concat([this.header(), zlib.deflateRawSync(bytes, { finishFlush: zlib.constants.Z_SYNC_FLUSH })]);
  }

  end(): Buffer {
    const trailer = Buffer.alloc(8);
    trailer.writeUInt32LE(this.checksum);
    trailer.writeUInt32LE(this.length % 2 ** 32, 4);
    return Buffer.concat([this.header(), EMPTY_LAST_BLOCK, trailer]);
  }

  private header(): Buffer {
    const header = this.hasStarted ? NO_BYTES : HEADER;
    this.hasStarted = true;
    return header;
  }
}
