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
