import type { RecordStream } from '../records/stream.js';
import type { Body } from './body.js';

/** Deals the records out to `count` parts in turn. */
export async function splitInTurn({ cutter, parts }: Body, records: RecordStream, count: number): Promise<void> {
  const { scanner } = records;
  let turn = 0;
  parts.interleave();
  cutter.open = () => parts.list[turn++ % count] ?? parts.add();
  for (let block = await records.nextBlock(); block; block = await records.nextBlock()) {
    for (let at = 0; at < block.length;) {
      const end = scanner.scan(block, at, block.length, 1);
      cutter.write(block, at, (at = end === -1 ? block.length : end));
      if (end !== -1) cutter.cut();
    }
    await parts.catchUp();
  }
}
