import { Spool, unitBytes } from '@npaths/content';
import { plural } from '@npaths/core/internal/paths';
import type { RecordStream } from '../records/stream.js';
import type { Body } from './body.js';

interface Budget {
  /** How many bytes the next part should get, after `doneCount` parts with `doneBytes` in them. */
  next(doneCount: number, doneBytes: number): number;
  /** Whether a record that crosses the limit still goes into a part that has `room` left. */
  takes(recordLength: number, room: number): boolean;
}

export async function splitUpToSize(body: Body, records: RecordStream, maxBytes: number): Promise<void> {
  const { firstPreface, preface } = body.parts;
  const oversized = await splitWithin(body, records, {
    next: (doneCount) => maxBytes - (doneCount === 0 ? firstPreface : preface).length,
    takes: () => false,
  });
  if (oversized > 0) body.warn(`${plural(oversized, 'record')} larger than --line-bytes allows got a part of its own`);
}

/** Each part aims at an equal share of what is left, and ends at the nearer end of the record that this falls in. */
export async function splitEvenly(body: Body, records: RecordStream, count: number): Promise<void> {
  await splitWithin(body, records, {
    next: (doneCount, doneBytes) =>
      doneCount >= count - 1 ? Infinity : Math.round((body.length - doneBytes) / (count - doneCount)),
    takes: (recordLength, room) => recordLength < 2 * room,
  });
}

/** Returns how many records were over the limit on their own. */
async function splitWithin(body: Body, records: RecordStream, budget: Budget): Promise<number> {
  const { cutter, parts } = body;
  const { scanner } = records;
  const width = unitBytes(body.records.text.encoding);
  // The start of a record whose part is not yet known.
  const pending = new Spool(() => parts.scratchFolder());
  let doneCount = 0;
  let doneBytes = 0;
  let used = 0;
  let oversized = 0;
  let limit = budget.next(0, 0);
  const write = (bytes: Buffer): void => {
    cutter.write(bytes);
    used += bytes.length;
  };
  const cut = (): void => {
    cutter.cut();
    limit = budget.next(++doneCount, (doneBytes += used));
    used = 0;
  };
  const placePending = (): void => {
    const room = limit - used;
    if (used > 0 && pending.length > room && !budget.takes(pending.length, room)) cut();
    if (pending.length > limit) oversized++;
    pending.drain(write);
    if (used >= limit) cut();
  };

  for (let block = await records.nextBlock(); block; block = await records.nextBlock()) {
    for (let at = 0; at < block.length;) {
      const room = Math.floor((limit - used - pending.length) / width) * width;
      // All records that end within the room fit. After that, only the one that crosses the limit matters.
      const to = room > 0 ? Math.min(block.length, at + room) : block.length;
      const end = scanner.scan(block, at, to, room > 0 ? Infinity : 1);
      if (end !== -1 && room > 0) {
        pending.drain(write);
        write(block.subarray(at, (at = end)));
      }
      const isComplete = end !== -1 && room <= 0;
      pending.write(block.subarray(at, (at = isComplete ? end : to)));
      if (isComplete) placePending();
      await parts.catchUp();
    }
  }
  if (pending.length > 0) placePending();
  return oversized;
}
