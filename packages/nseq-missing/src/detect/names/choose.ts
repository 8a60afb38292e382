import { commonStride, countMissing, findStride, type Values } from '../../sequence/values.js';
import type { Reading, Run } from './run.js';

// Readings are close if their costs differ by about two gaps, or by this much for each name.
const CLOSE_COST = 1.5;
const CLOSE_COST_PER_NAME = 0.15;

/**
 * The readings that explain the most names with the fewest gaps: the cheapest, and those close to it.
 * They keep their order, so callers list first the reading that finds more gaps.
 */
export function cheapest<T extends Reading>(readings: readonly T[], nameCount: number): T[] {
  const costs = readings.map(costOf);
  const limit = Math.min(...costs) + marginFor(nameCount);
  return readings.filter((_, index) => costs[index]! <= limit);
}

/** Whether a reading is close to the cheapest, whatever the others cost. They then need not be made. */
export function isCheap(reading: Reading, nameCount: number): boolean {
  return costOf(reading) <= marginFor(nameCount);
}

export function marginFor(nameCount: number): number {
  return Math.max(CLOSE_COST, CLOSE_COST_PER_NAME * nameCount);
}

/** A name costs 1 if it is in no run, or shares its position with another. */
export function costOf({ runs, left, handicap = 0 }: Reading): number {
  const runCost = (run: Run): number =>
    run.inner ? 0 : run.members.length - run.values.length + gapCost(run.values, missingIn(run));
  return runs.reduce((sum, run) => sum + runCost(run), left.length + handicap);
}

/** The first gaps cost about 0.7 each, and further ones ever less, as one outage leaves many. */
export function gapCost({ length }: Values, missing: number): number {
  return (length * Math.log2(1 + missing / length)) / 2;
}

/** Gaps at a regular distance speak for a reading, not against it, so they are not counted. */
export function missingIn({ values, counter }: Pick<Run, 'values' | 'counter'>): number {
  return countMissing(values, Math.max(findStride(values, counter), commonStride(values)));
}

export function missingInAll(runs: readonly Pick<Run, 'values' | 'counter' | 'inner'>[]): number {
  return runs.reduce((sum, run) => sum + (run.inner ? 0 : missingIn(run)), 0);
}
