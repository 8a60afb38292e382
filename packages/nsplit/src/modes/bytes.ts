import { withBlocks, type FileBlocks } from '@npaths/content';
import type { Part, Parts } from '../parts/parts.js';

export function splitBytes(file: FileBlocks, size: number, parts: Parts): Promise<void> {
  return withBlocks(file, async () => {
    let part: Part | undefined;
    let room = 0;
    for (let block = await file.read(); block; block = await file.read()) {
      for (let at = 0; at < block.length;) {
        if (room === 0) [part, room] = [parts.add(), size];
        const length = Math.min(room, block.length - at);
        parts.write(part!, block, at, (at += length));
        room -= length;
        await parts.catchUp();
      }
      room -= await parts.copyFrom(part!, file, room);
    }
  });
}
