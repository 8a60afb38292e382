// Numbers that jump where nothing is missing: episodes at a new season, and a camera after 9999.
import { padNumber } from '@npaths/kit/numbers';
import { groupBy } from '@npaths/core/internal';
import { countMissing } from '../counters/values.js';
import { CAMERA_STEM } from './file-types.js';
import { possibleGap, stepOf, type Sequence } from './sequence.js';

const MIN_MEMBERS = 4;
const CAMERA_CYCLE = 10_000;
const MAX_STEP_OVER_END = 1000;

/** A number whose jumps fall at one digit boundary is several fields. */
export function withFields(sequence: Sequence): Sequence[] {
  const { values, counter, first, last } = sequence;
  if (counter.unit !== 'number' || (first ?? last) !== undefined || !(values instanceof Float64Array))
    return [sequence];
  if (values.length < MIN_MEMBERS || values[0]! < 0 || countMissing(values, 1) < MIN_MEMBERS) return [sequence];
  return (
    asParts(sequence, values, 1000) ?? asParts(sequence, values, 100) ?? asParts(sequence, values, 10) ?? [sequence]
  );
}

/** 0124 and 0201 are season and episode: the last field starts again at 0 or 1, long before it is full. */
function asParts(sequence: Sequence, values: Float64Array, size: number): Sequence[] | undefined {
  if (values.some((value) => value % size >= 0.7 * size)) return undefined;
  const parts = [...groupBy(values, (value) => value - (value % size))];
  const starters = parts.filter(([base, own]) => own[0]! - base <= 1 && own[1]! - base <= 3);
  const isFirstAndSecond = size > 10 && parts[0]![0] === size && parts[1]?.[0] === 2 * size;
  if ((parts.length < 3 && !isFirstAndSecond) || (size > 10 && values[0]! < size)) return undefined;
  if (starters.length * 3 < parts.length * 2) return undefined;
  const start = Math.max(...new Set(starters.map(([base, own]) => own[0]! - base)));
  const shortest = starters.reduce((least, [base, own]) => Math.min(least, own.at(-1)! - base), size);
  return parts.flatMap(([base, own], index) => {
    const first = own[0]! > base + start && own.length > 1 ? BigInt(base + start) : undefined;
    const part = { ...sequence, values: Float64Array.from(own), first, step: 1, isRough: false };
    const [nextBase = base + size] = parts[index + 1] ?? [];
    const next = { ...part, values: [], first: BigInt(base + size + start), last: BigInt(base + size + shortest) };
    if (nextBase === base + 2 * size) return [part, next];
    // One jump alone may as well be an outage.
    const isUnsure = nextBase > base + size || (parts.length === 2 && index === 0);
    return isUnsure ? [part, possibleGap(part, BigInt(own.at(-1)! + 1), BigInt(nextBase + start - 1))] : part;
  });
}

/** A camera goes on from 9999 to 0001. The numbers after that step get positions above those before it. */
export function withRollover(sequence: Sequence): Sequence {
  const { values, counter } = sequence;
  if (!(values instanceof Float64Array) || values.length < 3 || values.at(-1)! >= CAMERA_CYCLE) return sequence;
  const restart = values.findIndex((value, index) => value - values[index - 1]! > CAMERA_CYCLE / 2);
  const isNearEnd = values[0]! + CAMERA_CYCLE - values.at(-1)! <= MAX_STEP_OVER_END;
  if (restart < 0 || !isNearEnd || !isCameraSequence(sequence)) return sequence;
  const length = values[0] === 0 ? CAMERA_CYCLE : CAMERA_CYCLE - 1;
  const middle = (values[restart - 1]! + values[restart]!) / 2;
  const width = counter.write(1n).length;
  const unroll = (value: number): number => (value < middle ? value + length : value);
  const unrolled = values.map(unroll).sort();
  return {
    ...sequence,
    ...stepOf(unrolled, counter),
    values: unrolled,
    first: undefined,
    last: undefined,
    counter: {
      ...counter,
      write: (position) => padNumber(position < CAMERA_CYCLE ? position : position - BigInt(length), width),
      bound: (text) => (/^\d{1,5}$/.test(text) ? BigInt(unroll(Number(text))) : undefined),
    },
  };
}

export function isCameraSequence({ counter, pattern, values }: Sequence): boolean {
  return counter.unit === 'number' && CAMERA_STEM.test(pattern.head + counter.write(BigInt(values[0] ?? 0)));
}
