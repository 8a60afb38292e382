import { Spool, unitBytes, type RecordStream } from '@npaths/content';
import { pathError } from '@npaths/core/internal';
import type { Body } from './body.js';

interface Budget {
  /** How many bytes the next part should get, after `doneCount` parts with `doneBytes` in them. */
  next(doneCount: number, doneBytes: number): number;
  /** Whether a record that crosses the limit still goes into a part that has `room` left. */
  takes(recordLength: number, room: number, isFirst: boolean): boolean;
}

const DEFAULT_LINES = 1000;

/** `-l`, `-C` or `--parts`, whatever a record is. */
export function splitByAmount(body: Body, records: RecordStream): Promise<void> {
  const { options } = body;
  const { parts: count, 'line-bytes': maxBytes, lines = DEFAULT_LINES } = options;
  if (maxBytes !== undefined) return splitWithin(body, records, upToSize(body, maxBytes));
  if (count === undefined) return splitByCount(body, records, () => lines);
  if (options['round-robin']) return splitInTurn(body, records, count);
  if (options['record-lines'] === undefined) return splitWithin(body, records, equalSizes(body, count));
  // Counts and not sizes, so that the two files of paired reads stay in step.
  const share = Math.floor(body.recordCount / count);
  return splitByCount(body, records, (index) => Math.max(1, share + Number(index < body.recordCount % count)));
}

/** Never looks inside a record, so one can be of any length. */
async function splitByCount(
  { cutter, parts }: Body,
  records: RecordStream,
  countOf: (index: number) => number,
): Promise<void> {
  const { scanner } = records;
  let index = 0;
  let wanted = countOf(index);
  for (let block = await records.nextBlock(); block; block = await records.nextBlock()) {
    for (let at = 0; at < block.length;) {
      const lastEnd = scanner.scan(block, at, block.length, wanted);
      wanted -= scanner.found;
      cutter.write(block, at, (at = wanted === 0 ? lastEnd : block.length));
      if (wanted === 0) {
        cutter.cut();
        wanted = countOf(++index);
      }
      await parts.catchUp();
    }
  }
}

/** Deals the records out to `count` parts in turn. */
async function splitInTurn({ cutter, parts }: Body, records: RecordStream, count: number): Promise<void> {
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

function upToSize({ parts: { firstPreface, preface }, records }: Body, maxBytes: number): Budget {
  return {
    next: (doneCount) => maxBytes - (doneCount === 0 ? firstPreface : preface).length,
    takes: (recordLength, room, isFirst) => {
      if (!isFirst) return false;
      const needed = recordLength + maxBytes - room;
      throw pathError(
        records.text.path,
        `has a record that needs a part of ${needed} bytes; give a larger -C, or -b to cut it`,
      );
    },
  };
}

/** Each part aims at an equal share of what is left, and ends at the nearer end of the record that this falls in. */
function equalSizes({ length }: Body, count: number): Budget {
  return {
    next: (doneCount, doneBytes) =>
      doneCount >= count - 1 ? Infinity : Math.round((length - doneBytes) / (count - doneCount)),
    takes: (recordLength, room, isFirst) => isFirst || recordLength < 2 * room,
  };
}

async function splitWithin(body: Body, records: RecordStream, budget: Budget): Promise<void> {
  const { cutter, parts } = body;
  const { scanner } = records;
  const width = unitBytes(body.records.text.encoding);
  // The start of a record whose part is not yet known.
  const pending = new Spool(() => parts.scratchFolder());
  let doneCount = 0;
  let doneBytes = 0;
  let used = 0;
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
    while (pending.length > limit - used && !budget.takes(pending.length, limit - used, used === 0)) cut();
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
}
