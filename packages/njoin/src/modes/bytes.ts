import { isGzip, isGzipName, withBlocks } from '@npaths/core/internal/content';
import { pathOf, shown, type Located } from '@npaths/core/internal/paths';
import type { Member, Reader } from '../reader.js';
import type { Sink } from '../writer.js';

// The later pieces of a file that was cut by bytes do not start as gzip does.
const PIECE_OF_GZIP = /\.gz[._-]\w+$|^x[a-z]{2,}$/i;

export async function mergeBytes(
  members: readonly Member[],
  reader: Reader,
  sink: Sink,
  target?: Located,
): Promise<void> {
  let expectsGzip = target !== undefined && isGzipName(target.name);
  let isFirst = true;
  for (const member of members) {
    if (sink.isClosed()) return;
    await withBlocks(reader.sources.open(member), async (file) => {
      let block = await file.read();
      if (block && expectsGzip && !isGzip(block) && (isFirst || !PIECE_OF_GZIP.test(member.entry.name))) {
        reader.warn(
          pathOf(target!),
          `gets plain data from ${shown(member.path)} despite its .gz name; --lines would compress it`,
        );
        expectsGzip = false;
      }
      isFirst &&= block === undefined;
      for (; block && !sink.isClosed(); block = await file.read()) {
        sink.write(block);
        if (!member.isRereadable) sink.pause?.();
      }
    });
  }
}
