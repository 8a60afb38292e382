import { groupBy } from '@npaths/core/internal/system';
import type { Sequence } from '../../sequence/sequence.js';
import { countMissing, findInterval } from '../../sequence/values.js';
import { missingIn } from '../names/choose.js';

// The limits of a clock's fields, from the right: seconds or minutes, up to hours.
const CLOCKS = [[60], [60, 60], [60, 24], [60, 60, 24]];
const MIN_MEMBERS = 4;
const OTHERWISE = '--step 1 lists all between';

/** A number whose jumps fall at one digit boundary is several fields, and the jumps are no gaps. */
export function unpack(sequence: Sequence): Sequence[] {
  const { values, counter, expected } = sequence;
  if (counter.unit !== 'number' || expected || !(values instanceof Float64Array)) return [sequence];
  if (values.length < MIN_MEMBERS || values[0]! < 0 || countMissing(values, 1) < MIN_MEMBERS) return [sequence];
  return (
    asClock(sequence, values) ??
    asParts(sequence, values, 1000) ??
    asParts(sequence, values, 100) ??
    asParts(sequence, values, 10) ?? [sequence]
  );
}

/** 0056 and 0101 are five minutes apart. Last digits that all members share are left as they are. */
function asClock(sequence: Sequence, values: Float64Array): Sequence[] | undefined {
  for (let scale = 1; values.every((value) => value % scale === values[0]! % scale); scale *= 10) {
    const [best] = CLOCKS.flatMap((limits) => {
      const sizes = limits.map(() => 100);
      const tick = (value: number): number => rebase(Math.floor(value / scale), sizes, limits);
      if (values.some((value) => Number.isNaN(tick(value)))) return [];
      const ticks = values.map(tick);
      const interval = findInterval(ticks, 1 / 2) ?? NaN;
      // The carry must be seen, between members that are neighbours or nearly so.
      const carries = ticks.some(
        (one, at) =>
          ticks[at + 1]! - one <= 2 * interval && (ticks[at + 1]! - one) * scale < values[at + 1]! - values[at]!,
      );
      const write = (at: bigint): string =>
        sequence.counter.write(BigInt(rebase(Number(at), limits, sizes) * scale + (values[0]! % scale)));
      return carries ? { ticks, write, missing: countMissing(ticks, interval) } : [];
    }).sort((one, other) => one.missing - other.missing);
    if (best === undefined || best.missing >= missingIn(sequence)) continue;
    const counter = { ...sequence.counter, write: best.write, membersForAnyStride: MIN_MEMBERS };
    return [
      {
        ...sequence,
        counter,
        values: best.ticks,
        note: `read the number as a clock, which carries at 60; ${OTHERWISE}`,
      },
    ];
  }
  return undefined;
}

/** Takes fields of the sizes `from` off the right of a number, and packs them in the sizes `to`. NaN if one does not fit. */
function rebase(value: number, [from, ...froms]: readonly number[], [to, ...tos]: readonly number[]): number {
  if (from === undefined || to === undefined) return value;
  return value % from < to ? rebase(Math.floor(value / from), froms, tos) * to + (value % from) : NaN;
}

/** 0124 and 0201 are season and episode: the last field starts again at 0 or 1, long before it is full. */
function asParts(sequence: Sequence, values: Float64Array, size: number): Sequence[] | undefined {
  if (values.some((value) => value % size >= 0.7 * size)) return undefined;
  const parts = [...groupBy(values, (value) => value - (value % size))];
  const starters = parts.filter(([base, own]) => own[0]! - base <= 1 && own[1]! - base <= 3);
  // One jump alone may be an outage, unless it leads from a first part to a second.
  const recurs = parts.length > 2 || (size > 10 && parts[0]![0] === size && parts[1]?.[0] === 2 * size);
  if (!recurs || (size > 10 && values[0]! < size) || starters.length * 3 < parts.length * 2) return undefined;
  const start = Math.max(...new Set(starters.map(([base, own]) => own[0]! - base)));
  const shortest = starters.reduce((least, [base, own]) => Math.min(least, own.at(-1)! - base), size);
  const note = `took the last ${String(size).length - 1} digits for a counter that starts again; ${OTHERWISE}`;
  return parts.flatMap(([base, own], index) => {
    const expected = own[0]! > base + start && own.length > 1 ? { first: BigInt(base + start) } : undefined;
    const part = { ...sequence, values: Float64Array.from(own), expected, note: index === 0 ? note : undefined };
    if (parts[index + 1]?.[0] !== base + 2 * size) return part;
    const skipped = { first: BigInt(base + size + start), last: BigInt(base + size + shortest) };
    return [part, { ...sequence, values: [], expected: skipped }];
  });
}
