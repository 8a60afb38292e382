import { Spool, withBlocks, type Text } from '@npaths/content';
import type { Parts } from '../parts/parts.js';

/** Reads a text to learn its size. With `parts`, it is saved beside them, to be read again. */
export async function readThrough(text: Text, parts?: Parts): Promise<{ size: number; spool: Spool | undefined }> {
  const spool = parts && new Spool(() => parts.scratchFolder());
  let size = 0;
  await withBlocks(text, async () => {
    for (let block: Buffer | undefined = text.bom; block; block = await text.read()) {
      spool?.write(block);
      size += block.length;
    }
  });
  return { size, spool };
}
