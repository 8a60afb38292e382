// A counter may run on while an earlier number changes: chapters through volumes, days through monthly folders, and
// photos through the times that they were taken.
import { groupBy } from '@npaths/core/internal';
import { chooseColumn } from '../counters/choose.js';
import type { Column, CountedName } from '../counters/counter.js';
import { countMissing, findStep, isDense, sampleOf, shareOf, sortedValues } from '../counters/values.js';
import { movedTo, nextStart, unpacked, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';

/** A later number that rises with the earlier one. */
interface Rising {
  readonly outer: readonly CountedName[];
  readonly inner: Column;
  /** Its lowest and highest value under each earlier number. */
  readonly stretches: readonly (readonly [number, number])[];
}

// A lens, a channel or a repeat of the earlier number may stand before the counter.
const MAX_NUMBERS_SKIPPED = 2;

/** The groups of names that share such a counter, each name at its start. */
export function findLaterCounters(column: Column, settings: Settings): (readonly ListedName[])[] {
  const find = (names: readonly CountedName[]): (readonly ListedName[])[] => {
    // Most long lists have none, which a sample shows.
    if (findRising(sampleOf(names), sampleOf(names), settings).length === 0) return [];
    const all = names.flatMap(unpacked);
    return findRising(all, all, settings).flatMap((one) => (runsOn(one, column, all.length) ? [one.inner.names] : []));
  };
  const found = find(column.names);
  if (found.length > 0 || !column.hasTime) return found;
  // After a time of day, the counter may start again each day.
  return [...groupBy(column.names, ({ position }) => position).values()].flatMap(find);
}

/** `read` are the names of `outers`, as far as they have been read. */
function findRising(
  outers: readonly CountedName[],
  read: readonly CountedName[],
  settings: Settings,
  skipped = 0,
): Rising[] {
  const starts = read.map(({ text, tailStart }) => nextStart(text, tailStart, settings));
  const indexes = [...starts.keys()].filter((at) => starts[at]! >= 0);
  return [...groupBy(indexes, (at) => read[at]!.path.slice(read[at]!.tailStart, starts[at])).values()].flatMap(
    (own) => {
      const listed = own.map((at) => movedTo(read[at]!, starts[at]!));
      const inner = own.length > 1 ? chooseColumn(listed, settings) : undefined;
      if (inner === undefined) return [];
      const misfits = new Set(inner.misfits.map(({ path }) => path));
      const outer = own.map((at) => outers[at]!).filter(({ path }) => !misfits.has(path));
      const positions = inner.names.map(({ position }) => position);
      if (positions.every((one) => one === positions[0]) || positions.every((one, at) => one === outer[at]!.position))
        return skipped < MAX_NUMBERS_SKIPPED ? findRising(outer, inner.names, settings, skipped + 1) : [];
      const stretches = stretchesOf(outer, positions.map(Number));
      const isRising = stretches.every(([first], at) => at === 0 || first > stretches[at - 1]![1]);
      return isRising && stretches.length > 1 ? { outer, inner, stretches } : [];
    },
  );
}

function stretchesOf(outer: readonly CountedName[], inner: readonly number[]): Rising['stretches'] {
  const textAt = (at: number): string => outer[at]!.path.slice(outer[at]!.start, outer[at]!.tailStart);
  const positionOf = ([at]: readonly number[]): number => Number(outer[at!]!.position);
  return [...groupBy(outer.keys(), textAt)]
    .sort(([text, one], [otherText, other]) => positionOf(one) - positionOf(other) || (text < otherText ? -1 : 1))
    .map(([, indexes]) => indexes.map((at) => inner[at]!).sort((one, other) => one - other))
    .map((values) => [values[0]!, values.at(-1)!]);
}

function runsOn({ outer, inner, stretches }: Rising, column: Column, nameCount: number): boolean {
  const [values, counter] = [sortedValues(inner.names), inner.counterFor(inner.names)];
  const step = findStep(values, counter);
  const { text, start, end } = outer[0]!;
  const isOuterDate = column.format !== undefined || /^(?:19|20)\d\d$/.test(text.slice(start, end));
  if (values.length > stretches.length) {
    // Most stretches must start about where the one before ended. Dates in dated folders always run on.
    const joins = stretches.slice(1).map(([first, last], at) => {
      const [before, beforeLast] = stretches[at]!;
      return first - beforeLast - step <= Math.max(step, Math.min(last - first, beforeLast - before) / 2);
    });
    return (isOuterDate && inner.format !== undefined) || shareOf(joins, Boolean) >= 1 / 2;
  }
  // With one later number to each earlier one, the earlier is the counter, unless it counts nothing or hides a gap.
  const isPadded = counter.write(1n) !== '1';
  if (!isDense(values, step) || values.length < (isPadded ? 2 : 3) || outer.length * 2 < nameCount) return false;
  const outerValues = sortedValues(outer);
  const outerMissing = countMissing(outerValues, findStep(outerValues, column.counterFor(outer)));
  const hidesGap = isOuterDate && outerMissing === 0 && countMissing(values, step) > 0;
  return column.hasTime === true || outerMissing > outerValues.length || hidesGap;
}
