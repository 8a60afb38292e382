import type { RecordStream } from '../records/stream.js';
import type { Body } from './body.js';

/** Never looks inside a record, so one can be of any length. */
export async function splitLines({ cutter, parts }: Body, records: RecordStream, count: number): Promise<void> {
  const { scanner } = records;
  let wanted = count;
  for (let block = await records.nextBlock(); block; block = await records.nextBlock()) {
    for (let at = 0; at < block.length;) {
      const lastEnd = scanner.scan(block, at, block.length, wanted);
      wanted -= scanner.found;
      cutter.write(block, at, (at = wanted === 0 ? lastEnd : block.length));
      if (wanted === 0) {
        cutter.cut();
        wanted = count;
      }
      await parts.catchUp();
    }
  }
}
