import { pathError, startProgram, type Path } from '@npaths/core/internal';
import type { Blocks } from '../read/blocks.js';
import { describeMissingProgram, type Compression } from './compression.js';
import { gunzipBlocks } from './gzip.js';

/** Takes over `inner`. Data that is cut short, damaged or followed by other data is an error. */
export async function decompressBlocks(inner: Blocks, compression: Compression, path: Path): Promise<Blocks> {
  const { name, program } = compression;
  if (program === undefined) return gunzipBlocks(inner, path);
  const { stdin, stdout, result, stop } = await startProgram([name, ...program.decompress]);
  // The program's exit status tells why it stopped reading.
  stdin.on('error', () => {});
  const feed = async (): Promise<void> => {
    for (let block = await inner.read(); block && !stdin.destroyed; block = await inner.read()) {
      const bytes = block;
      await new Promise((resolve) => stdin.write(bytes, resolve));
    }
    stdin.end();
  };
  let readError: Error | undefined;
  feed().catch((error: Error) => {
    readError = error;
    stop();
  });
  const chunks = stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  const read = async (): Promise<Buffer | undefined> => {
    const { value } = await chunks.next().catch((error: Error) => result.then(() => ({ value: error })));
    if (value instanceof Buffer) return value;
    const { failure, message } = await result;
    if (readError) throw readError;
    if (failure?.isUnrunnable)
      throw pathError(path, `reading it ${describeMissingProgram(compression, failure.cause)}`);
    if (failure || value)
      throw pathError(path, `the ${name} data is truncated or damaged (${message || `${name} ${failure?.cause}`})`);
    // bzip2 only warns of this, and exits with 0.
    if (message.includes('trailing garbage')) throw pathError(path, `has other data after its ${name} data`);
    return undefined;
  };
  const close = (): void => {
    stop();
    inner.close();
  };
  return { read, close };
}
