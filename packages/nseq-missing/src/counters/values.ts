import { groupBy } from '@npaths/core/internal';
import { sortNumbers } from '../list/family.js';
import type { CountedName, Counter } from './counter.js';

/** Positions in ascending order, each once. Plain numbers where they are exact. */
export type Values = Float64Array | bigint[];

/** So many members are evidence of a sequence by themselves. */
export const MANY_MEMBERS = 5;
export const MIN_FOUND_STEP = 5;
const WEEK_DAYS = 7;
const MIN_STEP_MEMBERS = 3;
// How unlikely the step must be by chance: 5 takes five members, 10 takes four, and 100 three.
const MIN_STEP_ODDS = 100;
const MAX_DRIFT = 2 / WEEK_DAYS;
const SAMPLE_SIZE = 200;
const GOLDEN_RATIO = 0.618_033_988_75;

export function sortedValues(names: readonly CountedName[]): Values {
  if (names.every(({ position }) => typeof position === 'number')) {
    const values = new Float64Array(names.length);
    names.forEach(({ position }, at) => (values[at] = position as number));
    return sortNumbers(values);
  }
  return [...new Set(names.map(({ position }) => BigInt(position)))].sort((one, other) => (one < other ? -1 : 1));
}

/** The even step that is taken without `--step`. A step hides the gaps between its members, so it needs evidence. */
export function findStep(values: Values, { hasAnyStep, unit }: Counter): number {
  if (values.length < MIN_STEP_MEMBERS) return 1;
  const isWeekly = (): boolean => unit === 'day' && shareNear(distancesOf(values), WEEK_DAYS) >= 0.6;
  const interval = findInterval(values, 1 / 4) ?? (isWeekly() ? WEEK_DAYS : 1);
  if (hasAnyStep || (unit === 'day' && interval % WEEK_DAYS === 0)) return interval;
  if (interval < MIN_FOUND_STEP) return 1;
  // A date may be late, but of numbers only the last may fall short, and few others.
  const distances = unit === 'number' ? distancesOf(values).slice(0, -1) : [];
  const isKept = distances.filter((distance) => distance % interval !== 0).length <= distances.length / 5;
  if (values.length === MIN_STEP_MEMBERS && Number(values[0]) % interval > 1) return 1;
  return isKept && interval ** (values.length - 2) >= MIN_STEP_ODDS ? interval : 1;
}

/** The smallest distance between neighbours that this share of them keep, and that most others are a multiple of. */
export function findInterval(values: Values, share: number): number | undefined {
  // So dense a sequence has mostly direct neighbours.
  if (countMissing(values, 1) * 2 < values.length) return 1;
  const distances = distancesOf(values);
  return [...groupBy(distances, (distance) => distance)]
    .flatMap(([distance, { length }]) => (length >= share * distances.length ? distance : []))
    .sort((one, other) => one - other)
    .find((interval) => shareOf(distances, (distance) => distance % interval === 0) >= 3 / 4);
}

/** The distance that most neighbours keep only roughly, as jobs do that start when the last one has ended. */
export function findRoughStep(values: Values): number | undefined {
  if (values.length < MANY_MEMBERS || countMissing(values, 1) < MIN_FOUND_STEP * values.length) return undefined;
  const distances = distancesOf(values).sort((one, other) => one - other);
  const median = distances[(distances.length - 1) >> 1]!;
  return median >= 2 * MIN_FOUND_STEP && shareNear(distances, median) >= 3 / 4 ? median : undefined;
}

/** The distance that all members keep, or a multiple of it, if there are three or more. Otherwise 1. */
export function commonStep(values: Values): number {
  if (values.length < MIN_STEP_MEMBERS || countMissing(values, 1) * 2 < values.length) return 1;
  const distances = distancesOf(values);
  const smallest = Math.min(...distances);
  return distances.every((distance) => distance % smallest === 0) ? smallest : 1;
}

/** An estimate, which is exact if all members are on the step. */
export function countMissing(values: Values, step: number): number {
  if (values.length < 2) return 0;
  return Math.max(0, Math.round(distance(values, 0, values.length - 1) / step) + 1 - values.length);
}

/** Whether no more are missing than are present. */
export function isDense(values: Values, step: number): boolean {
  return countMissing(values, step) <= values.length;
}

/** The share of neighbours that have no gap between them. It stays high after an outage, however long that was. */
export function adjacentShare(values: Values, step: number): number {
  return shareOf(distancesOf(values), (distance) => distance === step);
}

/** The distances between neighbours. Of a long sequence, a sample. */
export function distancesOf(values: Values): number[] {
  return sampleIndexes(values.length - 1).map((index) => distance(values, index, index + 1));
}

/** All items of a short list. Those of a long one are picked so that no period in it is in step with them. */
export function sampleOf<T>(items: ArrayLike<T>): readonly T[] {
  return sampleIndexes(items.length).map((index) => items[index]!);
}

export function shareOf<T>(items: readonly T[], holds: (item: T) => unknown): number {
  return items.filter(holds).length / Math.max(1, items.length);
}

/** The commonest key, with its items. On a tie, the first. */
export function largestGroup<T, K>(items: readonly T[], keyOf: (item: T) => K): [K, T[]] {
  return [...groupBy(items, keyOf)].reduce((one, other) => (other[1].length > one[1].length ? other : one));
}

export function greatestDivisor(one: number, other: number): number {
  return other === 0 ? Math.abs(one) : greatestDivisor(other, one % other);
}

function sampleIndexes(length: number): number[] {
  const indexes: number[] = [];
  for (let at = 0; at < Math.min(length, SAMPLE_SIZE); at++)
    indexes.push(length <= SAMPLE_SIZE ? at : Math.floor(((at * GOLDEN_RATIO) % 1) * length));
  return indexes;
}

function shareNear(distances: readonly number[], step: number): number {
  return shareOf(distances, (distance) => Math.abs(distance - step) <= MAX_DRIFT * step);
}

function distance(values: Values, from: number, to: number): number {
  return values instanceof Float64Array ? values[to]! - values[from]! : Number(values[to]! - values[from]!);
}
