// Digits after a date may be times at an even interval, times that only tell when a file was made, or a second counter.
import { DAY_MS, guessTimeFormat, HOUR_MS, layoutOf, matchAt, type DateLayout } from '@npaths/kit/numbers';
import { isTimeOfDay, UNIT_MS } from '../calendar.js';
import { sortNumbers } from '../list/family.js';
import { digitsEnd, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';
import type { Column, CountedName } from './counter.js';
import { dateColumn } from './dates.js';
import {
  adjacentShare,
  countMissing,
  distancesOf,
  findInterval,
  findRoughStep,
  isDense,
  largestGroup,
  MANY_MEMBERS,
  MIN_FOUND_STEP,
  sampleOf,
  shareOf,
  sortedValues,
} from './values.js';

/** The formats of the hour, the minute and the second, as far as they go. */
interface TimeParts {
  readonly parts: readonly string[];
  /** Whether counters are rarely written like that. */
  readonly isSure: boolean;
}

/** For each name, its position and where its time ends, or NaN and 0. No `values` unless most names have a time. */
interface Times {
  readonly positions: Float64Array;
  readonly ends: Int32Array;
  readonly values: Float64Array;
  readonly unitMs: number;
}

const MIN_EVEN_MEMBERS = 3;
const MIN_CLOCK_MEMBERS = 4;
const CLOCK_FORMATS: Partial<Record<number, string[]>> = { 4: ['%H%M', '%M%S'], 6: ['%H%M%S'] };
const WITH_TENTHS = /\d{7}(?!\d)/y;
const FRACTION_AND_ZONE = /(?:[.,]?\d+)?(?:Z(?![a-z])|[-+][01]\d:?[034][05](?!\d))?/y;
const LOW_COUNTER = /\D+0{3}/y;
const TIME_CODE = /^%[-_0]?[HkIlMS]$/;
const DATE_CODE = /^%[-_0]?[^HkIlMSLpPz%]$/;

/** Reads the times that follow the dates of `days`. This changes its names, as copies would add 100 MB to a million. */
export function withTimes(days: Column, settings: Settings, time: TimeParts = usualTime(days)): Column {
  const { names, format } = days;
  const { parts, isSure } = time;
  const read = parts.length > 0 && readTimes(names, format + parts.join(''));
  if (!read || read.values.length === 0) return days;
  const { step } = settings;
  // An hour that is part of the date's number, as in 2024013123, is counted even if the members are few or uneven.
  const isHourly = parts.join('') === '%H' && step?.milliseconds === undefined;
  if (step?.milliseconds === undefined && !isHourly && isCounter(names[0]!, read, isSure)) return days;
  // A bare --step counts days, whatever times the names have.
  const wantsDays = step !== undefined && (step.milliseconds ?? 0) % DAY_MS === 0;
  const isDaily = (): boolean => sortedValues(names).length === read.values.length && !isDense(read.values, 1);
  const count = (wantsDays ? 0 : countEvenParts(read, parts.length, settings)) || (isHourly && !isDaily() ? 1 : 0);
  if (count === 0) {
    // An hour alone is as often a counter.
    if (parts.length < 2 && !isSure) return days;
    names.forEach((name, at) => {
      const end = read.ends[at]!;
      if (end > 0) name.tailStart = end + matchAt(FRACTION_AND_ZONE, name.text, end)![0].length;
    });
    return { ...days, hasTime: true };
  }
  const evenFormat = format + parts.slice(0, count).join('');
  const { ends, positions } = count === parts.length ? read : readTimes(names, evenFormat);
  names.forEach((name, at) => Object.assign(name, { end: ends[at], tailStart: ends[at], position: positions[at] }));
  const misfits = names.filter(({ end }) => end === 0);
  const timed = misfits.length > 0 ? names.filter(({ end }) => end > 0) : names;
  return withAnyStep({ ...dateColumn([timed[0]!], evenFormat)!, names: timed, misfits: days.misfits.concat(misfits) });
}

function readTimes(names: readonly CountedName[], format: string): Times {
  const layout = layoutOf(format);
  const unitMs = UNIT_MS[layout.unit]!;
  const [positions, ends] = [new Float64Array(names.length), new Int32Array(names.length)];
  names.forEach(({ text, start }, at) => {
    const { wallTime = NaN, end = 0 } = layout.readAt(text, start) ?? {};
    [positions[at], ends[at]] = [Math.floor(wallTime / unitMs), end];
  });
  const found = positions.filter((position) => !Number.isNaN(position));
  return {
    positions,
    ends,
    unitMs,
    values: sortNumbers(found.length * 2 < names.length ? found.subarray(0, 0) : found),
  };
}

/** `--date-format`. Its times are counted in days if they are uneven, as any others are. */
export function givenDates(listed: readonly ListedName[], layout: DateLayout, settings: Settings): Column | undefined {
  const { pieces, format, unit } = layout;
  const timeStart = pieces.findLastIndex((piece) => DATE_CODE.test(piece)) + 1;
  const isTimeLast = timeStart > 0 && pieces.findIndex((piece) => TIME_CODE.test(piece)) >= timeStart;
  if (!isTimeLast || settings.step?.count !== undefined) {
    const whole = dateColumn(listed, format);
    return whole && (isTimeOfDay(unit) ? withAnyStep(whole) : whole);
  }
  const days = dateColumn(listed, pieces.slice(0, timeStart).join(''));
  const time = pieces.slice(timeStart).join('');
  const parts = /%I|%l/.test(time) ? [time] : time.match(/.*?%[-_0]?[HkMS]/gs)!;
  return days && withTimes(days, settings, { parts, isSure: true });
}

/** Times with no date, as in 0956 and 1001. One carry at 60 may be an outage, unless the step or the start is no counter's. */
export function clockColumn(listed: readonly ListedName[], { step }: Settings): Column | undefined {
  const { text, start } = listed[0]!;
  if (step?.count !== undefined || listed.length < MIN_CLOCK_MEMBERS) return undefined;
  const formats = CLOCK_FORMATS[digitsEnd(text, start) - start] ?? [];
  const format = formats.find((one) => dateColumn(sampleOf(listed), one));
  const clock = format && dateColumn(listed, format);
  if (!clock || clock.names.some((name) => digitsEnd(name.text, name.end) > name.end)) return undefined;
  const values = sortedValues(clock.names) as Float64Array;
  const interval = findInterval(values, 1 / 2) ?? NaN;
  const mayBeCounter = interval < MIN_FOUND_STEP || /^0+[015]?0?$/.test(text.slice(start, digitsEnd(text, start)));
  const isClock = interval < 60 && countCarries(values, 60, 2 * interval) > (mayBeCounter ? 1 : 0);
  return isClock ? withAnyStep(clock) : undefined;
}

/** How often two values that are this close lie on either side of a multiple of `period`. */
function countCarries(values: Float64Array, period: number, maxDistance: number): number {
  return values.filter(
    (value, at) => value - values[at - 1]! <= maxDistance && value % period < value - values[at - 1]!,
  ).length;
}

function usualTime({ names }: Column): TimeParts {
  const times = sampleOf(names).map(({ text, end }): TimeParts => {
    if (matchAt(WITH_TENTHS, text, end)) return { parts: ['%H', '%M', '%S'], isSure: true };
    const { parts = [], format = '', isSure = false } = guessTimeFormat(text, end) ?? {};
    // With AM or PM, only the whole can be read.
    return { parts: format.includes('%p') ? [format] : parts, isSure: isSure || format.startsWith('T') };
  });
  return largestGroup(times, ({ parts }) => parts.join(''))[1][0]!;
}

/** Digits that go up by one are a counter, unless they carry as a clock does: at midnight, or at 60 after a late start. */
function isCounter({ text, end }: CountedName, { values, unitMs }: Times, isSure: boolean): boolean {
  const startsLow = matchAt(LOW_COUNTER, text, end) !== null;
  if ((isSure && !startsLow) || shareOf(distancesOf(values), (distance) => distance <= 2) < 1 / 3) return false;
  return countCarries(values, startsLow || unitMs === HOUR_MS ? DAY_MS / unitMs : 60, 3) === 0;
}

/** How many of the time's parts keep an interval, or fit `--step`. Seconds and minutes that only jitter are left out. */
function countEvenParts(times: Times, partCount: number, { step }: Settings): number {
  let coarsest = 0;
  for (let count = partCount, scale = 1; count > 0; count--, scale *= 60) {
    const values = scale === 1 ? times.values : sortNumbers(times.values.map((value) => Math.floor(value / scale)));
    const unitMs = times.unitMs * scale;
    if (step?.milliseconds !== undefined) {
      if (step.milliseconds % unitMs !== 0) continue;
      coarsest = count;
      if (values.every((value) => ((value - values[0]!) * unitMs) % step.milliseconds! === 0)) break;
      continue;
    }
    // The seconds or minutes are no jitter if they alone tell two names apart.
    if (values.length < Math.max(MIN_EVEN_MEMBERS, times.values.length)) break;
    const interval = findInterval(values, 1 / 2);
    if (interval === undefined || interval * unitMs >= DAY_MS) continue;
    const isKept = isDense(values, interval) || adjacentShare(values, interval) >= 1 / 2;
    if (values.length < MANY_MEMBERS ? countMissing(values, interval) < values.length - 1 : isKept) return count;
  }
  const isRough = (findRoughStep(times.values) ?? Infinity) * times.unitMs < (DAY_MS * 2) / 3;
  return coarsest || (isRough ? partCount : 0);
}

function withAnyStep(column: Column): Column {
  return { ...column, counterFor: (names) => ({ ...column.counterFor(names), hasAnyStep: true }) };
}
