import { DAY_MS } from '@npaths/kit/numbers';
import type { Moment } from '@npaths/kit/template';
import { cleanText } from './tags.js';

const NUMERIC =
  /^(\d{4})[-:/.] ?(\d\d?)[-:/.] ?(\d\d?)(?:[-T :/_]+(\d\d?)[-:.] ?(\d\d?)(?:[-:.] ?(\d\d?)(?:[.,](\d+))?)?)?(.*)$/;
// As C's ctime writes it, which is what AVI files hold: Mon Sep 10 20:52:00 2012.
const CTIME = /^[a-z]{3} +([a-z]{3}) +(\d\d?) +([\d:]+) +(\d{4})$/i;
// As in mail and in PNG: Mon, 10 Sep 2012 20:52:00 +0200, or Mon 10 Sep 2012 08:52:00 PM.
const DAY_FIRST = /^(?:[a-z]{3},? +)?(\d\d?) +([a-z]{3})[a-z]* +(\d{4})(?: +(\d\d?)(:[\d:]+)(?: ([AP])M)?)?/i;
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const ZONE = /^ ?(?:Z|(?:UTC|GMT)(?![-+])|(?:UTC|GMT)?([-+])([01]\d):?([0-5]\d)?)/;

/** What a camera's clock showed, held as if it were UTC, and its offset in minutes if that was recorded. */
export interface RecordedDate {
  readonly clock: number;
  readonly offset: number | undefined;
  readonly hasTime: boolean;
}

/** Reads a date as EXIF, XMP and video containers write it. EXIF keeps the fraction and the zone in tags of their own. */
export function parseDate(value: unknown, ownFraction?: unknown, ownZone?: unknown): RecordedDate | undefined {
  const match = NUMERIC.exec(inNumbers(cleanText(value) ?? ''));
  if (match === null) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 7)
    .map((part) => Number(part ?? 0));
  const midnight = new Date(Date.UTC(year, month - 1, day));
  // A camera whose clock was never set writes zeros, which are no day of the calendar.
  if (midnight.getUTCFullYear() !== year || midnight.getUTCMonth() !== month - 1) return undefined;
  // Some phones write the hour after midnight as 24.
  if (hour > 24 || minute > 59 || second > 60) return undefined;
  const fraction = match[7] ?? /^\d+/.exec(cleanText(ownFraction) ?? '')?.[0] ?? '';
  const sinceMidnight = (((hour % 24) * 60 + minute) * 60 + second) * 1000;
  return {
    clock: midnight.getTime() + sinceMidnight + Number(fraction.padEnd(6, '0').slice(0, 6)) / 1000,
    offset: parseZone(match[8]) ?? parseZone(cleanText(ownZone)),
    hasTime: match[4] !== undefined,
  };
}

function inNumbers(text: string): string {
  return text
    .replace(CTIME, '$2 $1 $4 $3')
    .replace(DAY_FIRST, (_, day: string, month: string, year: string, hour?: string, rest?: string, half?: string) => {
      const hours = half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : hour;
      return `${year}-${MONTHS.indexOf(month.toLowerCase()) + 1}-${day}${hour ? ` ${hours}${rest}` : ''}`;
    });
}

/** An offset such as +0900, in minutes. */
export function parseZone(text: string = ''): number | undefined {
  const zone = ZONE.exec(text);
  if (zone === null) return undefined;
  const minutes = Number(zone[2] ?? 0) * 60 + Number(zone[3] ?? 0);
  return zone[1] === '-' ? 0 - minutes : minutes;
}

// A scan may carry the date of its print.
const FIRST_PHOTOGRAPH = Date.UTC(1826, 0);
/** Nothing was recorded digitally before this. A container that counts from 1970, not 1904, is 66 years early. */
export const FIRST_DIGITAL = Date.UTC(1971, 0);
// A clock that was never set counts from the start of one of these years, in some time zone.
const EPOCHS = [1904, 1970].map((year) => Date.UTC(year, 0));

/** Milliseconds since 1970, give or take the time zone. */
export function roughTime(moment: Moment): number {
  return 'instant' in moment ? moment.instant : moment.clock;
}

export function isPossible(time: number, earliest: number = FIRST_PHOTOGRAPH): boolean {
  return time >= earliest && time < Date.now() + DAY_MS && EPOCHS.every((epoch) => Math.abs(time - epoch) >= DAY_MS);
}

/** The first date that can be true, and one that came before it and cannot. */
export function firstPossible(
  candidates: readonly (RecordedDate | undefined)[],
  earliest?: number,
): { date?: RecordedDate; falseDate?: RecordedDate } {
  const dates = candidates.filter((date) => date !== undefined);
  const first = dates.find(({ clock }) => isPossible(clock, earliest));
  const falseDate = first === dates[0] ? undefined : dates[0];
  if (first === undefined || first.hasTime) return { date: first, falseDate };
  // If the first is only a day, a later one may tell the time of that day.
  const timed = dates.find(({ hasTime, clock }) => hasTime && clock >= first.clock && clock < first.clock + DAY_MS);
  return { date: timed ?? first, falseDate };
}
