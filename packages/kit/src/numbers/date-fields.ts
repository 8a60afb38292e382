import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS, WEEK_MS } from './duration.js';

/** The parts of a date that a text gave, each under its strftime letter. `z` is in minutes. */
export type DateFields = Partial<Record<string, number>>;

export const SHORTEST_MONTH = 28;

const MONDAY = 1;
const SUNDAY = 0;

/** The time whose UTC fields show this date, or nothing if there is no such date, as with 30 February. */
export function wallTimeOf(fields: DateFields, defaultYear: number): number | undefined {
  const day = startOfDay(fields, fields.Y ?? fields.G ?? fullYear(fields.y ?? fields.g) ?? defaultYear);
  const { I, p, M = 0, S = 0, L = 0 } = fields;
  if (I !== undefined && (I < 1 || I > 12)) return undefined;
  const hour = I === undefined ? (fields.H ?? 0) : p === undefined ? I : (I % 12) + 12 * p;
  if (day === undefined || hour > 23 || M > 59 || S > 59) return undefined;
  return day + hour * HOUR_MS + M * MINUTE_MS + S * SECOND_MS + L;
}

/** Week 1 is the one that holds 4 January. ISO weeks start on Monday (1), and those of US health reports on Sunday (0). */
export function startOfWeekOne(year: number, firstWeekday: number): number {
  return weekdayOnOrBefore(Date.UTC(year, 0, 4), firstWeekday);
}

/** As POSIX says, 69 is 1969 and 68 is 2068. */
function fullYear(year: number | undefined): number | undefined {
  return year === undefined ? undefined : year + (year < 69 ? 2000 : 1900);
}

function startOfDay(fields: DateFields, year: number): number | undefined {
  const { j, q, V, U, W, d = 1 } = fields;
  const within = (time: number, start: number, end: number): number | undefined =>
    time >= start && time < end ? time : undefined;
  if (year < 1000) return undefined;
  if (j !== undefined) return within(Date.UTC(year, 0, j), Date.UTC(year, 0), Date.UTC(year + 1, 0));
  if (fields.m === undefined && (V ?? W ?? U) !== undefined) {
    const firstWeekday = U === undefined ? MONDAY : SUNDAY;
    const intoWeek = (((fields.u ?? fields.w ?? firstWeekday) - firstWeekday + 7) % 7) * DAY_MS;
    if (V !== undefined) {
      const start = startOfWeekOne(year, MONDAY);
      return within(start + (V - 1) * WEEK_MS + intoWeek, start, startOfWeekOne(year + 1, MONDAY));
    }
    const time = weekdayOnOrBefore(Date.UTC(year, 0, 7), firstWeekday) + ((U ?? W)! - 1) * WEEK_MS + intoWeek;
    return time < Date.UTC(year + 1, 0) ? time : undefined;
  }
  const month = fields.m ?? (q === undefined ? 1 : 3 * q - 2);
  if (month < 1 || month > 12) return undefined;
  const day = Date.UTC(year, month - 1, d);
  return d >= 1 && (d <= SHORTEST_MONTH || day < Date.UTC(year, month)) ? day : undefined;
}

function weekdayOnOrBefore(time: number, weekday: number): number {
  return time - ((new Date(time).getUTCDay() - weekday + 7) % 7) * DAY_MS;
}
