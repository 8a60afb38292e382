import { wallTimeOf } from './date-fields.js';

/** A date as a person types it. */
export interface TypedDate {
  /** The start of `YYYYMMDDhhmmss`, as far as it was given. */
  readonly digits: string;
  /** Seconds since 1970, if a zone was given. */
  readonly unixTime?: number;
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const TIME = /[T _,]+(?<H>\d\d?):(?<M>\d\d)(?::(?<S>\d\d)(?:\.\d+)?)? ?(?<zone>Z|UTC|[-+]\d\d:?\d\d)?$/i;
// None has the day and the month as numbers before the year, as 01/06/2024 could be either way round.
const DAYS = [
  /^(?<Y>\d{4})(?:[-/.:](?<m>\d\d?)(?:[-/.:](?<d>\d\d?))?)?$/,
  /^(?<Y>(?:19|20)\d\d)(?<m>\d\d)(?<d>\d\d)$/,
  /^(?:(?<d>\d\d?)(?:st|nd|rd|th|\.)?[- ]?)?(?<month>[a-z]{3,})[-., ]*(?<Y>\d{4})$/i,
  /^(?<month>[a-z]{3,})\.? (?<d>\d\d?)(?:st|nd|rd|th)?,? (?<Y>\d{4})$/i,
];

/** Reads `2024`, `2024-6`, `2024/06/01`, `20240601`, `1 June 2024` or `Jun 1, 2024`. A day may have a time after it. */
export function parseTypedDate(text: string): TypedDate | undefined {
  const time = TIME.exec(text);
  const day = text.slice(0, time?.index);
  const parts = DAYS.find((pattern) => pattern.test(day))?.exec(day)?.groups;
  if (parts === undefined || (time && parts.d === undefined)) return undefined;
  const { Y, d, month, H, M, S, zone } = { ...parts, ...time?.groups };
  const m = month ? String(MONTHS.findIndex((name) => name.startsWith(month.toLowerCase())) + 1) : parts.m;
  const given = Object.entries({ Y, m, d, H, M, S }).filter(([, value]) => value !== undefined);
  const wallTime = wallTimeOf(Object.fromEntries(given.map(([code, value]) => [code, Number(value)])), 0);
  if (wallTime === undefined) return undefined;
  const digits = given.map(([, value]) => value!.padStart(2, '0')).join('');
  if (zone === undefined) return { digits };
  const unixTime = Date.parse(new Date(wallTime).toISOString().replace('Z', /\d/.test(zone) ? zone : 'Z')) / 1000;
  return Number.isNaN(unixTime) ? undefined : { digits, unixTime };
}
