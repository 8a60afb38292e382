import { groupBy } from '@npaths/core/internal/system';
import type { Counter, Member } from './counter.js';

/** Positions in ascending order, each once. Plain numbers where they are exact. */
export type Values = Float64Array | bigint[];

/** So many members are evidence of a sequence by themselves. */
export const MANY_MEMBERS = 5;
export const MIN_FOUND_STRIDE = 5;
const MIN_STRIDE_MEMBERS = 3;
// How unlikely the stride must be by chance: 5 takes five members, 10 takes four, and 100 three.
const MIN_STRIDE_ODDS = 100;
const MIN_SIZE = 8;
const SAMPLE_SIZE = 200;
const GOLDEN_RATIO = 0.618_033_988_75;
const MIN_STRIDE_SHARE = 0.25;
const MIN_MULTIPLE_SHARE = 0.75;
const WEEK_DAYS = 7;
const MAX_DAYS_OFF = 2;
const MIN_WEEKLY_SHARE = 0.6;
const MAX_SPAN_PER_VALUE = 16;

export function sortedValues(members: readonly Member[]): Values {
  const positions = members.map(({ position }) => position);
  if (positions.every((position) => typeof position === 'number')) return sortNumbers(new Float64Array(positions));
  return [...new Set(positions.map(BigInt))].sort((one, other) => (one < other ? -1 : 1));
}

/** Sequences are mostly dense, and are then sorted by ticking their numbers off. Reuses the array. */
export function sortNumbers(values: Float64Array): Float64Array {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index]! < lowest) lowest = values[index]!;
    if (values[index]! > highest) highest = values[index]!;
  }
  const span = highest - lowest + 1;
  if (values.length >= 100 && span <= MAX_SPAN_PER_VALUE * values.length)
    return collect(tickOff(values, lowest, span), lowest, values);
  let count = 0;
  for (const value of values.sort()) if (count === 0 || value !== values[count - 1]) values[count++] = value;
  return values.subarray(0, count);
}

// One loop to a function: V8 compiles a long first loop before it has seen the next, and then has to start over.
function tickOff(values: Float64Array, lowest: number, span: number): Uint8Array {
  const isPresent = new Uint8Array(span);
  for (let index = 0; index < values.length; index++) isPresent[values[index]! - lowest] = 1;
  return isPresent;
}

function collect(isPresent: Uint8Array, lowest: number, into: Float64Array): Float64Array {
  let count = 0;
  for (let offset = 0; offset < isPresent.length; offset++)
    if (isPresent[offset] === 1) into[count++] = lowest + offset;
  return into.subarray(0, count);
}

/** The stride that is believed without `--step`. */
export function findStride(values: Values, { membersForAnyStride, unit }: Counter): number {
  if (values.length < (membersForAnyStride ?? MIN_STRIDE_MEMBERS)) return 1;
  const interval =
    findInterval(values, MIN_STRIDE_SHARE) ?? (unit === 'day' && isRoughlyWeekly(values) ? WEEK_DAYS : 1);
  if (membersForAnyStride !== undefined || interval < MIN_FOUND_STRIDE) return membersForAnyStride ? interval : 1;
  // A date may be late, but of numbers only the last may fall short, and few others.
  const distances = unit === 'number' ? distancesOf(values).slice(0, -1) : [];
  const isKept = distances.filter((distance) => distance % interval !== 0).length <= distances.length / 5;
  if (values.length === MIN_STRIDE_MEMBERS && Number(values[0]) % interval > 1) return 1;
  return isKept && interval ** (values.length - 2) >= MIN_STRIDE_ODDS ? interval : 1;
}

/** All items of a short list. Those of a long one are picked so that no period in it is in step with them. */
export function sampleOf<T>(items: ArrayLike<T>): readonly T[] {
  return sampleIndexes(items.length).map((index) => items[index]!);
}

/** The commonest key, with its items. On a tie, the first. */
export function largestGroup<T, K>(items: readonly T[], keyOf: (item: T) => K): [K, T[]] {
  return [...groupBy(items, keyOf)].reduce((one, other) => (other[1].length > one[1].length ? other : one));
}

function sampleIndexes(length: number): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < Math.min(length, SAMPLE_SIZE); at++)
    indexes.push(length <= SAMPLE_SIZE ? at : Math.floor(((at * GOLDEN_RATIO) % 1) * length));
  return indexes;
}

/** The smallest distance between neighbours that this share of them keep, and that most others are a multiple of. */
export function findInterval(values: Values, share: number): number | undefined {
  // So dense a sequence has mostly direct neighbours.
  if (countMissing(values, 1) * 2 < values.length) return 1;
  const counts = new Map<number, number>();
  const distances = distancesOf(values);
  for (const distance of distances) counts.set(distance, (counts.get(distance) ?? 0) + 1);
  const total = distances.length;
  const countMultiples = (interval: number): number =>
    [...counts].reduce((sum, [distance, count]) => sum + (distance % interval === 0 ? count : 0), 0);
  return [...counts.keys()]
    .filter((distance) => counts.get(distance)! >= share * total)
    .sort((one, other) => one - other)
    .find((interval) => countMultiples(interval) >= MIN_MULTIPLE_SHARE * total);
}

/** As posts that come out when they are ready, on no fixed weekday. */
function isRoughlyWeekly(values: Values): boolean {
  const distances = distancesOf(values);
  const weekly = distances.filter((days) => Math.abs(days - WEEK_DAYS) <= MAX_DAYS_OFF);
  return weekly.length >= MIN_WEEKLY_SHARE * distances.length;
}

/** The distance that all members keep, or a multiple of it, if there are three or more. Otherwise 1. */
export function commonStride(values: Values): number {
  if (values.length < 3 || countMissing(values, 1) * 2 < values.length) return 1;
  const distances = distancesOf(values);
  const smallest = distances.reduce((one, other) => Math.min(one, other));
  return distances.every((distance) => distance % smallest === 0) ? smallest : 1;
}

/** Sizes from 8 up double, as 16, 32 and 64 do. With `hasHalves`, 24, 48 and 96 may stand between those. */
export function areSizes(values: Values, hasHalves: boolean = false): boolean {
  const isPowerOfTwo = (value: number): boolean => Number.isInteger(Math.log2(value));
  const isSize = (value: number): boolean => isPowerOfTwo(value) || (hasHalves && isPowerOfTwo(value / 3));
  return values.length > 2 && values[0]! >= MIN_SIZE && values.every((value) => isSize(Number(value)));
}

/** An estimate, which is exact if all members are on the stride. */
export function countMissing(values: Values, stride: number): number {
  if (values.length < 2) return 0;
  return Math.max(0, Math.round(distance(values, 0, values.length - 1) / stride) + 1 - values.length);
}

/** The distances between neighbours. Of a long sequence, a sample. */
export function distancesOf(values: Values): number[] {
  return sampleIndexes(values.length - 1).map((index) => distance(values, index, index + 1));
}

function distance(values: Values, from: number, to: number): number {
  return values instanceof Float64Array ? values[to]! - values[from]! : Number(values[to]! - values[from]!);
}
