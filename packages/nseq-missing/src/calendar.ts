import {
  DAY_MS,
  guessDateFormats,
  guessTimeFormat,
  HOUR_MS,
  layoutOf,
  MINUTE_MS,
  SECOND_MS,
  WEEK_MS,
  type DateLayout,
  type DateMatch,
  type DateUnit,
} from '@npaths/kit/numbers';
import { compileDateFormat } from '@npaths/kit/template';
import { display, NpathsError } from '@npaths/core/internal';

export type Unit = 'number' | 'decimal' | 'letters' | DateUnit;
export type End = 'first' | 'last';
/** Monday is 0. */
export type Weekdays = ReadonlySet<number>;

/** Numbers the periods of a calendar. Times are milliseconds whose UTC fields show the clock. */
export interface Scale {
  readonly unit: DateUnit;
  positionAt(time: number): number;
  timeAt(position: number): number;
}

/** The units that have one length. */
export const UNIT_MS: Partial<Record<Unit, number>> = {
  second: SECOND_MS,
  minute: MINUTE_MS,
  hour: HOUR_MS,
  day: DAY_MS,
  week: WEEK_MS,
};

const UNIT_MONTHS: Partial<Record<Unit, number>> = { month: 1, quarter: 3, year: 12 };
const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday'.split(' ');

/** `sample` is any member's time. It tells on which weekday the weeks are named. */
export function scaleOf(unit: DateUnit, sample: number = 0): Scale {
  const length = UNIT_MS[unit];
  if (length !== undefined) {
    const origin = unit === 'week' ? sample % length : 0;
    return { unit, positionAt: (time) => Math.floor((time - origin) / length), timeAt: (at) => at * length + origin };
  }
  const months = UNIT_MONTHS[unit]!;
  return {
    unit,
    positionAt: (time) => Math.floor((new Date(time).getUTCFullYear() * 12 + new Date(time).getUTCMonth()) / months),
    timeAt: (position) => Date.UTC(Math.floor((position * months) / 12), (position * months) % 12),
  };
}

export function isTimeOfDay(unit: Unit): boolean {
  return (UNIT_MS[unit] ?? DAY_MS) < DAY_MS;
}

/** A Unix time is counted in UTC, where no hour is skipped. */
export function timeOf({ wallTime, offsetMinutes = 0 }: DateMatch, layout: DateLayout): number {
  return layout.pieces.includes('%s') ? wallTime - offsetMinutes * MINUTE_MS : wallTime;
}

/** The first or last millisecond of the period that `given` names, in the layout `own` or with its year first. */
export function readBound(given: string, end: End, own?: DateLayout): number | undefined {
  const text = /^(?:today|yesterday)$/i.test(given) ? writeRecentDay(given, end, own?.format) : given;
  for (const layout of [...(own ? [own] : []), ...yearFirstLayouts(text)]) {
    const match = layout.readAt(text, 0);
    if (match?.end !== text.length) continue;
    const time = timeOf(match, layout);
    const scale = scaleOf(layout.unit, time);
    return end === 'first' ? time : scale.timeAt(scale.positionAt(time) + 1) - 1;
  }
  return undefined;
}

/** The start or the end of today or yesterday, in local time. Today ends now, as later files cannot exist yet. */
function writeRecentDay(word: string, end: End, format: string = '%F'): string {
  const date = new Date();
  const isYesterday = word.toLowerCase() === 'yesterday';
  if (isYesterday) date.setHours(0, 0, -1);
  if (end === 'first') date.setHours(0, 0, 0);
  return compileDateFormat(format)(date, -date.getTimezoneOffset());
}

function yearFirstLayouts(text: string): DateLayout[] {
  return guessDateFormats(text, 0).flatMap(({ format, isSure }) => {
    const date = (isSure || format.endsWith('%m')) && /^%[YG]/.test(format) && layoutOf(format).readAt(text, 0);
    return date ? layoutOf(format + (guessTimeFormat(text, date.end)?.format ?? '')) : [];
  });
}

/** Reads `mon-fri`, `mon,wed,fri` or `sat-tue`. */
export function parseWeekdays(text: string): Weekdays {
  const days = new Set<number>();
  for (const item of text.toLowerCase().split(',')) {
    const ends = item
      .split('-')
      .map((word) => WEEKDAYS.findIndex((name) => word.trim().length > 1 && name.startsWith(word.trim())));
    if (ends.length > 2 || ends.includes(-1))
      throw new NpathsError(`--days expected weekdays such as mon-fri or mon,wed,fri, got ${display(text)}`);
    for (let day = ends[0]!; days.add(day) && day !== ends.at(-1);) day = (day + 1) % WEEKDAYS.length;
  }
  return days;
}

export function weekdayAt(time: number): number {
  return (new Date(time).getUTCDay() + 6) % 7;
}
