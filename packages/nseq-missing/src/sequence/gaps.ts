import type { Values } from './values.js';

export interface Gap {
  readonly from: bigint;
  readonly to: bigint;
}

/** The positions that should be there: those from `first` to `last` that are whole steps from `anchor`. */
export interface Grid {
  readonly first: bigint;
  readonly last: bigint;
  readonly step: bigint;
  readonly anchor: bigint;
  /** Whether a member that is a little early or late takes the nearest place, as a weekly post does. */
  readonly allowsDrift?: boolean;
}

export interface Gaps {
  readonly gaps: Gap[];
  readonly presentCount: number;
  readonly offStride: bigint[];
}

/** Takes time for each member, and none for the size of a gap. */
export function gapsOn(values: Values, { first, last, step, anchor, allowsDrift }: Grid): Gaps {
  const gaps: Gap[] = [];
  const offStride: bigint[] = [];
  const slack = allowsDrift ? step / 2n : 0n;
  const isOnStride = (value: bigint): boolean => (value - anchor) % step === 0n;
  const addGap = (lowest: bigint, highest: bigint, origin: bigint): void => {
    const from = lowest + modulo(origin - lowest, step);
    const to = highest - modulo(highest - origin, step);
    if (from <= to) gaps.push({ from, to });
  };
  let previous: bigint | undefined;
  let presentCount = 0;
  for (let index = 0; index < values.length; index++) {
    const value = BigInt(values[index]!);
    if (value > last) break;
    if (value < first) continue;
    const isPlaced = allowsDrift || isOnStride(value);
    if (!isPlaced) {
      offStride.push(value);
      continue;
    }
    // After a lasting shift, as from Mondays to Tuesdays, the places follow the members.
    const origin = previous === undefined || isOnStride(value) ? value : isOnStride(previous) ? anchor : previous;
    addGap(previous === undefined ? first : previous + slack + 1n, value - slack - 1n, origin);
    const runLength = values instanceof Float64Array ? countRun(values, index, Number(step), Number(last)) : 1;
    index += runLength - 1;
    presentCount += runLength;
    previous = value + step * BigInt(runLength - 1);
  }
  addGap(previous === undefined ? first : previous + 1n, last, previous ?? anchor);
  return { gaps, presentCount, offStride };
}

export function sizeOf({ from, to }: Gap, step: bigint): bigint {
  return (to - from) / step + 1n;
}

export function modulo(value: bigint, divisor: bigint): bigint {
  return ((value % divisor) + divisor) % divisor;
}

/** How many values from `start` on follow each other without a gap. */
function countRun(values: Float64Array, start: number, step: number, last: number): number {
  let end = start + 1;
  while (end < values.length && values[end] === values[end - 1]! + step && values[end]! <= last) end++;
  return end - start;
}
