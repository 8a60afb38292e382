import type { Range } from './range.js';
import type { Sequence } from './sequence.js';

export interface Gap {
  readonly from: bigint;
  readonly to: bigint;
}

export interface Report {
  readonly sequence: Sequence;
  readonly first: bigint;
  readonly last: bigint;
  readonly step: bigint;
  readonly gaps: Gap[];
  readonly presentCount: number;
  readonly missingCount: bigint;
  readonly offStride: bigint[];
}

/** Takes time for each member, and none for the size of a gap. */
export function findGaps(sequence: Sequence, range: Range): Report {
  const { values, unit } = sequence;
  const { step } = range;
  const lowest = BigInt(values[0]!);
  const highest = BigInt(values.at(-1)!);
  const first = range.bound('first', unit) ?? lowest;
  const last = range.bound('last', unit) ?? highest;
  const gaps: Gap[] = [];
  const offStride: bigint[] = [];
  let expected = first;
  let presentCount = 0;
  for (let index = 0; index < values.length; index++) {
    const value = BigInt(values[index]!);
    if (value > last) break;
    if (value < first || (index > 0 && values[index] === values[index - 1])) continue;
    if ((value - first) % step !== 0n) {
      offStride.push(value);
      continue;
    }
    if (value > expected) gaps.push({ from: expected, to: value - step });
    const runLength = values instanceof Float64Array ? countRun(values, index, Number(step), Number(last)) : 1;
    index += runLength - 1;
    presentCount += runLength;
    expected = value + step * BigInt(runLength);
  }
  if (expected <= last) gaps.push({ from: expected, to: last - ((last - first) % step) });
  const missingCount = gaps.reduce((sum, gap) => sum + sizeOf(gap, step), 0n);
  return { sequence, first, last, step, gaps, presentCount, missingCount, offStride };
}

export function sizeOf({ from, to }: Gap, step: bigint): bigint {
  return (to - from) / step + 1n;
}

/** How many values from `start` on follow each other without a gap. */
function countRun(values: Float64Array, start: number, step: number, last: number): number {
  let end = start + 1;
  while (values[end] === values[end - 1]! + step && values[end]! <= last) end++;
  return end - start;
}
