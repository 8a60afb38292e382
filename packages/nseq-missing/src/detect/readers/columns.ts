import { DAY_MS, guessDateFormats, layoutOf, matchAt, type DateLayout } from '@npaths/kit/numbers';
import { digitsEnd } from '../../list/cursor.js';
import type { Settings } from '../../settings.js';
import { isTimeOfDay } from '../../sequence/calendar.js';
import type { Column, Cursor, Member } from '../../sequence/counter.js';
import { sampleOf } from '../../sequence/values.js';
import { dateColumn } from './date.js';
import { monthlyColumn } from './monthly.js';
import { sundayWeekColumn } from './sunday-weeks.js';
import { timeColumn, timePartsAfter, withAnyStride, withTimesSkipped } from './time.js';

// Year, day of the year, and a time with tenths of a second.
const SATELLITE_TIME = /20\d\d[0-3]\d{9}(?!\d)/y;
const TIME_CODE = /^%[-_0]?[HkIlMS]$/;
const DATE_CODE = /^%[-_0]?[^HkIlMSLpPz%]$/;

/** Every calendar that can read all of these places, the likeliest first. */
export function calendarColumns(cursors: readonly Cursor[], settings: Settings): Column[] {
  if (settings.isPlain) return [];
  if (settings.layout) return givenColumns(cursors, settings.layout, settings);
  const { text, start } = cursors[0]!;
  const guesses = guessDateFormats(text, start);
  if (matchAt(SATELLITE_TIME, text, start) && dateColumn(sampleOf(cursors), '%Y%j%H%M%S', 'possible'))
    guesses.unshift({ format: '%Y%j', isSure: false });
  const columns: Column[] = [];
  let sureEnd = 0;
  for (const { format, isSure } of guesses) {
    const [layout, evidence] = [layoutOf(format), isSure ? 'sure' : 'possible'] as const;
    // The month at the start of a whole date is no reading of its own.
    if ((layout.readAt(text, start)?.end ?? Infinity) < sureEnd || columns.some((one) => one.format === format))
      continue;
    const dates =
      dateColumn(cursors, format, evidence) ?? (format.startsWith('%G') && sundayWeekColumn(cursors, evidence));
    if (!dates || isSchoolYears(dates) || isEpisodes(dates) || !hasOneLength(dates)) continue;
    if (isSure) sureEnd ||= dates.members[0]!.end;
    const own = layout.unit === 'day' && layout.hasYear ? dayColumns(dates, timePartsAfter(dates), settings) : [dates];
    // With the year last, day and month may be the other way round.
    if (own[0]!.isCertain && format.startsWith('%Y')) return own;
    columns.push(...own);
  }
  return columns.filter(({ members }) => members[0]!.end >= sureEnd);
}

function dayColumns(days: Column, timeParts: readonly string[], settings: Settings): Column[] {
  const { step } = settings;
  const times = wantsDays(settings) ? undefined : timeColumn(days, timeParts, settings);
  if (times?.isCertain) return [times];
  // An hour that runs on from the date, as in 2024013123, is counted even if the members are few or uneven.
  const isHourly = timeParts.join('') === '%H' && step?.milliseconds === undefined;
  const hours = !times && isHourly ? dateColumn(days.members, `${days.format}%H`, 'possible') : undefined;
  const plain = withTimesSkipped(days);
  const monthly = step || settings.days ? undefined : monthlyColumn(plain);
  const columns = hours && !isDaily(days) ? [withAnyStride(hours), plain] : [times, monthly, plain];
  return columns.filter((column) => column !== undefined);
}

/** `--date-format`. Its times are counted in days if they are uneven, as any others are. */
function givenColumns(cursors: readonly Cursor[], layout: DateLayout, settings: Settings): Column[] {
  const whole = dateColumn(cursors, layout.format, 'sure');
  if (whole === undefined) return [];
  if (!isTimeOfDay(layout.unit)) return layout.unit === 'day' ? dayColumns(whole, [], settings) : [whole];
  const timeStart = layout.pieces.findLastIndex((piece) => DATE_CODE.test(piece)) + 1;
  const isTimeLast = timeStart > 0 && layout.pieces.findIndex((piece) => TIME_CODE.test(piece)) >= timeStart;
  if (!isTimeLast || settings.step?.count !== undefined) return [withAnyStride(whole)];
  const days = dateColumn(cursors, layout.pieces.slice(0, timeStart).join(''), 'sure')!;
  const time = layout.pieces.slice(timeStart).join('');
  const parts = time.match(/%I|%l/) ? [time] : time.match(/.*?%[-_0]?[HkMS]/gs)!;
  const members = days.members.map((member, index) => ({ ...member, timeEnd: whole.members[index]!.end }));
  const inDays: Column = { ...days, members, hasTime: true };
  if (wantsDays(settings)) return [inDays];
  const times = timeColumn(days, parts, settings);
  return times ? [times] : isDaily(days) ? [inDays] : [{ ...withAnyStride(whole), evidence: 'even' }, inDays];
}

/** A bare `--step` counts days, whatever times the names have. */
function wantsDays({ step }: Settings): boolean {
  return step !== undefined && (step.milliseconds ?? 0) % DAY_MS === 0;
}

function isDaily({ members }: Column): boolean {
  return new Set(members.map(({ position }) => position)).size === members.length;
}

/** 2010-11 and 2011-12 are no months, and no weeks. */
function isSchoolYears({ members }: Column): boolean {
  return (
    members.length > 1 &&
    members.every(({ text, start, end }) => {
      const [, year, next] = /^\d\d(\d\d)[-_](\d\d)$/.exec(text.slice(start, end)) ?? [];
      return Number(next) === (Number(year) + 1) % 100;
    })
  );
}

/** 0101 to 0124 and 0201 to 0224 are no days, as no month is ever finished. */
function isEpisodes({ members, format }: Column): boolean {
  const full = format === '%m%d' ? 28 : format === '%y%m' ? 12 : 0;
  const lows = full > 0 ? members.map(({ text, end }) => Number(text.slice(end - 2, end))) : [];
  return lows.filter((low) => low === 1).length > 1 && lows.every((low) => low < full);
}

/** A layout reads the start of any longer number, which is a date only if all go on for as many digits. */
function hasOneLength({ members }: Column): boolean {
  const extraDigits = ({ text, end }: Member): number => digitsEnd(text, end) - end;
  const length = extraDigits(members[0]!);
  return members.every((member) => extraDigits(member) === length);
}
