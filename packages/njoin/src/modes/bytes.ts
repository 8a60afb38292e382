import { compressionOfData, compressionOfName, FileBlocks, withBlocks } from '@npaths/content';
import { pathOf, shown, toBytes, type Located } from '@npaths/core/internal/paths';
import type { Member } from '../read/member-files.js';
import type { Reader } from '../read/reader.js';
import type { Sink } from '../write/sink.js';

// The later pieces of a compressed file that was cut by bytes do not start as its format does.
const PIECE = /\.(gz|xz|zst|bz2)[._-]\w+$|^x[a-z\d]{2,}$/i;

export async function mergeBytes(
  members: readonly Member[],
  reader: Reader,
  sink: Sink,
  target?: Located,
): Promise<void> {
  const between = toBytes(reader.settings.between ?? '');
  let expected = target && compressionOfName(target.name);
  let isFirst = true;
  const checkFormat = (start: Buffer, { entry, path }: Member): void => {
    if (expected === undefined) return;
    const found = compressionOfData(start);
    const isPiece = found === undefined && !isFirst && PIECE.test(entry.name);
    if (between.length === 0 && (found === expected || isPiece)) return;
    const source = found === expected || isPiece ? '--between' : shown(path);
    const data = `${found && found !== expected ? found.name : 'plain'} data from ${source}`;
    reader.warn(pathOf(target!), `gets ${data} despite its ${expected.extension} name; --lines would compress it`);
    expected = undefined;
  };

  for (const [index, member] of members.entries()) {
    if (sink.isClosed()) return;
    if (index > 0 && between.length > 0) sink.write(between);
    await withBlocks((await reader.files.open(member)).blocks, async (file) => {
      const copyRest = async (): Promise<unknown> =>
        file instanceof FileBlocks && file.canCopy() && sink.copyFrom(file);
      // The start of a member is read only to check its format.
      if (expected === undefined) await copyRest();
      let block = await file.read();
      if (block) checkFormat(block, member);
      isFirst &&= block === undefined;
      for (let mayCopy = true; block && !sink.isClosed(); block = await file.read(), mayCopy = false) {
        sink.write(block);
        if (!member.isRereadable) sink.flush?.();
        if (mayCopy) await copyRest();
      }
    });
  }
}
