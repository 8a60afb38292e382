import { DAY_MS, guessTimeFormat, layoutOf, matchAt } from '@npaths/kit/numbers';
import { groupBy } from '@npaths/core/internal/system';
import type { Settings } from '../../settings.js';
import { countMissing, findInterval, sampleOf, sortedValues, sortNumbers } from '../../sequence/values.js';
import { UNIT_MS } from '../../sequence/calendar.js';
import { readAll, type Column, type Member } from '../../sequence/counter.js';
import { dateColumn } from './date.js';

const MIN_EVEN_MEMBERS = 4;
const MIN_EVEN_SHARE = 0.5;
const MIN_LOW_SHARE = 0.1;
const WITH_TENTHS = /\d{7}(?!\d)/y;
const AFTER_SECONDS = /\d[-_.]\d{3}$/;
const MAX_REPEATED_COUNTER = 400;
const FIRST_COUNTER_VALUES = /\D+0{3,}\d(?!\d)/y;

/**
 * The dates of `days` with their times, if those keep an even interval or `--step` gives one.
 * `parts` are the formats of the hour, the minute and the second. Those that only jitter are left out.
 */
export function timeColumn(days: Column, parts: readonly string[], { step }: Settings): Column | undefined {
  const milliseconds = step?.milliseconds;
  let coarsest: Column | undefined;
  for (let count = parts.length; count > 0; count--) {
    const column = dateColumn(days.members, days.format + parts.slice(0, count).join(''), 'even');
    if (column === undefined) continue;
    const values = sortedValues(column.members) as Float64Array;
    const unitMs = UNIT_MS[layoutOf(column.format!).unit]!;
    if (milliseconds === undefined) {
      if (values.length < MIN_EVEN_MEMBERS) break;
      const interval = findInterval(values, MIN_EVEN_SHARE);
      if (interval === undefined || (interval * unitMs) % DAY_MS === 0) {
        // The seconds or minutes are no jitter if they alone tell two members apart.
        if (values.some((value, at) => Math.floor(value / 60) === Math.floor(values[at - 1]! / 60))) break;
        continue;
      }
      const isCertain = countMissing(values, interval) <= values.length;
      // A few even distances do not make a date of digits that may be a plain number.
      const evidence = isCertain || days.evidence !== 'possible' ? 'even' : 'possible';
      return { ...withAnyStride(column), isCertain, evidence };
    }
    if (milliseconds % unitMs !== 0) continue;
    coarsest = { ...withAnyStride(column), isCertain: true };
    if (values.every((value) => ((value - values[0]!) * unitMs) % milliseconds === 0)) break;
  }
  return coarsest;
}

export function withAnyStride(column: Column): Column {
  return { ...column, counterFor: (own) => ({ ...column.counterFor(own), membersForAnyStride: MIN_EVEN_MEMBERS }) };
}

/** The formats of the time that follows the first of the dates. With AM or PM, only the whole can be read. */
export function timePartsAfter({ members: [first] }: Column): readonly string[] {
  if (matchAt(WITH_TENTHS, first!.text, first!.end)) return ['%H', '%M', '%S'];
  const time = guessTimeFormat(first!.text, first!.end);
  return time?.format.includes('%p') ? [time.format] : (time?.parts ?? []);
}

/** Marks the times in names that are counted in days. It changes the members, as copies would add 100 MB to a million. */
export function withTimesSkipped(days: Column): Column {
  const { members } = days;
  let isSure = false;
  const ends = readAll(members, ({ text, end }) => {
    const time = guessTimeFormat(text, end);
    if (time === undefined || time.parts.length < 2) return end;
    isSure ||= time.isSure;
    return layoutOf(time.format).readAt(text, end)?.end;
  });
  if (ends === undefined || startsCounting(members)) return days;
  // Four digits may be a counter, but no counter has only multiples of five.
  const areRound = members.every(({ text, end }, at) => ends[at]! > end && /[05]/.test(text[ends[at]! - 1]!));
  const counterLength = endInCounter(members, ends) ? '_001'.length : 0;
  members.forEach((member, at) => (member.timeEnd = ends[at]! - counterLength));
  return { ...days, hasTime: isSure || areRound };
}

/** Three digits after the seconds are no milliseconds if their values lie close together. */
function endInCounter(members: readonly Member[], ends: readonly number[]): boolean {
  if (!members.every(({ text, end }, at) => AFTER_SECONDS.test(text.slice(end, ends[at])))) return false;
  const values = sortNumbers(Float64Array.from(members, ({ text }, at) => Number(text.slice(ends[at]! - 3, ends[at]))));
  // The milliseconds of a long list fill their whole range too.
  const isFull = values.length > MAX_REPEATED_COUNTER && values.length < members.length;
  return values.length >= 3 && !isFull && countMissing(values, 1) <= values.length;
}

/** Values under ten, two on one day as in 20240131_000001, are a counter. Among real times they are rare. */
function startsCounting(members: readonly Member[]): boolean {
  const lowValue = ({ text, end }: Member): string | undefined => matchAt(FIRST_COUNTER_VALUES, text, end)?.[0];
  const sample = sampleOf(members);
  if (sample.filter(lowValue).length < MIN_LOW_SHARE * sample.length) return false;
  const days = groupBy(members.filter(lowValue), ({ position }) => position);
  return [...days.values()].some((day) => new Set(day.map(lowValue)).size > 1);
}
