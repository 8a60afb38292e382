import { DAY_MS, guessTimeFormat, layoutOf, matchAt } from '@npaths/kit/numbers';
import { groupBy } from '@npaths/core/internal/system';
import type { Settings } from '../../settings.js';
import { countMissing, findInterval, sortedValues, sortNumbers } from '../../sequence/values.js';
import { UNIT_MS } from '../../sequence/calendar.js';
import { readAll, type Column, type Member } from '../../sequence/counter.js';
import { dateColumn } from './date.js';

const MIN_EVEN_MEMBERS = 4;
const MIN_EVEN_SHARE = 0.5;
const WITH_TENTHS = /\d{7}(?!\d)/y;
const AFTER_SECONDS = /\d[-_.](\d{3})$/;
const MAX_REPEATED_COUNTER = 400;
const FIRST_COUNTER_VALUES = /^\D+0{3,}\d(?!\d)/;

/**
 * The dates of `days` with their times, if those keep an even interval or `--step` gives one.
 * `parts` are the formats of the hour, the minute and the second. Those that only jitter are left out.
 */
export function timeColumn(days: Column, parts: readonly string[], { step }: Settings): Column | undefined {
  const milliseconds = step?.milliseconds;
  let coarsest: Column | undefined;
  let timeCount: number | undefined;
  for (let count = parts.length; count > 0; count--) {
    const column = dateColumn(days.members, days.format + parts.slice(0, count).join(''), 'even');
    if (column === undefined) continue;
    const values = sortedValues(column.members) as Float64Array;
    const unitMs = UNIT_MS[layoutOf(column.format!).unit]!;
    if (milliseconds === undefined) {
      if (values.length < Math.max(MIN_EVEN_MEMBERS, (timeCount ??= values.length))) break;
      const interval = findInterval(values, MIN_EVEN_SHARE);
      if (interval === undefined || (interval * unitMs) % DAY_MS === 0) continue;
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

/** Marks the times in names that are counted in days. */
export function withTimesSkipped(days: Column): Column {
  let isSure = false;
  const members = readAll(days.members, (member): Member | undefined => {
    const time = guessTimeFormat(member.text, member.end);
    if (time === undefined || time.parts.length < 2) return member;
    const timeEnd = layoutOf(days.format + time.format).readAt(member.text, member.start)?.end;
    isSure ||= time.isSure;
    return timeEnd === undefined ? undefined : { ...member, timeEnd };
  });
  if (members === undefined || startsCounting(members)) return days;
  // Four digits may be a counter, but no counter has only multiples of five.
  const areRound = members.every(({ text, end, timeEnd }) => timeEnd > end && /[05]/.test(text[timeEnd - 1]!));
  return { ...days, members: withoutCounter(members), hasTime: isSure || areRound };
}

/** Three digits after the seconds are no milliseconds if their values lie close together. */
function withoutCounter(members: readonly Member[]): readonly Member[] {
  const digits = readAll(members, ({ text, end, timeEnd }) => AFTER_SECONDS.exec(text.slice(end, timeEnd))?.[1]);
  const values = sortNumbers(Float64Array.from(digits ?? [], Number));
  // The milliseconds of a long list fill their whole range too.
  const isFull = values.length > MAX_REPEATED_COUNTER && values.length < members.length;
  if (values.length < 3 || isFull || countMissing(values, 1) > values.length) return members;
  return members.map((member) => ({ ...member, timeEnd: member.timeEnd - '_001'.length }));
}

/** Two values under ten on one day, as in 20240131_000001, are a counter far more often than a time. */
function startsCounting(members: readonly Member[]): boolean {
  const low = members.filter(({ text, end }) => FIRST_COUNTER_VALUES.test(text.slice(end)));
  return [...groupBy(low, ({ position }) => position).values()].some(
    (day) => new Set(day.map(({ text, end, timeEnd }) => text.slice(end, timeEnd))).size > 1,
  );
}
