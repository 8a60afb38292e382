import { fromBytes, toBytes, type RecordTaker } from '@npaths/core/internal';
import { ZERO, type Family } from './family.js';
import type { Listing } from './listing.js';

/** A family, with the bytes before its number and those after it, up to the next record. */
interface Matcher {
  readonly family: Family;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

const MAX_RECORD_BYTES = 4096;
// A record that fits no matcher costs as much time as this many that fit one save.
const RECORDS_PER_MISS = 16;
const MAX_RECENT = 4;

/** Adds the records of a long list to their families as bytes. Making a string of each would double the run's time. */
export function recordTaker(listing: Listing): RecordTaker {
  const matchers: Matcher[] = [];
  return (bytes, delimiter) => {
    const left: Buffer[] = [];
    let count = 0;
    let at = 0;
    for (let misses = 0; at < bytes.length && misses <= 2 * MAX_RECENT + count / RECORDS_PER_MISS; misses++) {
      const taken = takeAll(bytes, at, matchers);
      count += taken.count;
      if ((at = taken.end) === bytes.length) break;
      const record = bytes.subarray(at, bytes.indexOf(delimiter, at));
      const isPlain = record.length > 0 && record.length <= MAX_RECORD_BYTES && !record.includes(0);
      // The list's reader checks the others.
      if (isPlain) count++;
      else left.push(bytes.subarray(at, at + record.length + 1));
      const family = isPlain ? listing.add(fromBytes(record)) : undefined;
      if (family) {
        const after = toBytes(family.tail + String.fromCharCode(delimiter));
        if (matchers.unshift({ family, before: toBytes(family.head), after }) > MAX_RECENT) matchers.pop();
      }
      at += record.length + 1;
    }
    return { count, rest: Buffer.concat([...left, bytes.subarray(at)]) };
  };
}

/** Takes records from `start` on, until one fits no matcher. */
function takeAll(bytes: Uint8Array, start: number, matchers: readonly Matcher[]): { count: number; end: number } {
  let count = 0;
  for (let index = 0; index < matchers.length && start < bytes.length;) {
    const end = take(bytes, start, matchers[index]!);
    if (end < 0) {
      index++;
      continue;
    }
    start = end;
    index = 0;
    count++;
  }
  return { count, end: start };
}

/** Returns where the next record starts, or -1. No read goes past the record, as `after` ends in its delimiter. */
function take(bytes: Uint8Array, at: number, { family, before, after }: Matcher): number {
  for (let index = 0; index < before.length; index++) if (bytes[at++] !== before[index]) return -1;
  const numberStart = at;
  let value = 0;
  for (let digit = bytes[at]! - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at]! - ZERO) value = value * 10 + digit;
  const width = at - numberStart;
  for (let index = 0; index < after.length; index++) if (bytes[at++] !== after[index]) return -1;
  return family.add(value, width, bytes[numberStart] === ZERO) ? at : -1;
}
