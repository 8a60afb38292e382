import { withBlocks, type Blocks } from '@npaths/core/internal/content';
import { Cutter } from '../cutter.js';
import type { Parts } from '../parts.js';

export function splitBytes(file: Blocks, size: number, parts: Parts): Promise<void> {
  const cutter = new Cutter(parts);
  return withBlocks(file, async () => {
    let room = size;
    for (let block = await file.read(); block; block = await file.read()) {
      for (let at = 0; at < block.length;) {
        const length = Math.min(room, block.length - at);
        cutter.write(block, at, (at += length));
        if ((room -= length) > 0) continue;
        cutter.cut();
        room = size;
        await parts.catchUp();
      }
    }
  });
}
