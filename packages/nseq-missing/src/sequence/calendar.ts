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
import type { End, Unit } from './counter.js';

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

/** The first or last millisecond of the period that `text` names, in the layout `own` or with its year first. */
export function readBound(text: string, end: End, own?: DateLayout): number | undefined {
  for (const layout of [...(own ? [own] : []), ...yearFirstLayouts(text)]) {
    const match = layout.readAt(text, 0);
    if (match?.end !== text.length) continue;
    const time = timeOf(match, layout);
    const scale = scaleOf(layout.unit, time);
    return end === 'first' ? time : scale.timeAt(scale.positionAt(time) + 1) - 1;
  }
  return undefined;
}

function yearFirstLayouts(text: string): DateLayout[] {
  return guessDateFormats(text, 0).flatMap(({ format, isSure }) => {
    const date = (isSure || format.endsWith('%m')) && /^%[YG]/.test(format) && layoutOf(format).readAt(text, 0);
    return date ? layoutOf(format + (guessTimeFormat(text, date.end)?.format ?? '')) : [];
  });
}
