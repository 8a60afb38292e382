// The strftime package is an hour off near a change of summer time, even in UTC, and has no ISO weeks.
import { once } from '@npaths/core/internal';
import { expandShorthands } from '../numbers/date-layout.js';
import { DAY_MS, MINUTE_MS } from '../numbers/duration.js';

/** Gets a date whose UTC fields show the time to write. */
type Field = (clock: Date, offsetMinutes: number) => string | number;

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const FILLERS: Record<string, string> = { '-': '', _: ' ', '0': '0' };

// A locale has letters only for the zones of its own part of the world, and writes the others as `GMT+2`.
const zoneFormats = once(() =>
  ['en', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'ja'].map(
    (locale) => new Intl.DateTimeFormat(locale, { timeZoneName: 'short' }),
  ),
);

const dayOfYear = (clock: Date): number => Math.floor((clock.getTime() - Date.UTC(clock.getUTCFullYear(), 0)) / DAY_MS);
const daysSinceMonday = (clock: Date): number => (clock.getUTCDay() + 6) % 7;
// An ISO week belongs to the year that its Thursday is in.
const thursdayOf = (clock: Date): Date => new Date(clock.getTime() + (3 - daysSinceMonday(clock)) * DAY_MS);
const twoDigits = (value: number): string => String(value).padStart(2, '0');

const FIELDS: Record<string, readonly [read: Field, width?: number, filler?: string]> = {
  Y: [(clock) => clock.getUTCFullYear()],
  y: [(clock) => clock.getUTCFullYear() % 100, 2],
  C: [(clock) => Math.floor(clock.getUTCFullYear() / 100), 2],
  q: [(clock) => Math.floor(clock.getUTCMonth() / 3) + 1],
  m: [(clock) => clock.getUTCMonth() + 1, 2],
  B: [(clock) => MONTHS[clock.getUTCMonth()]!],
  b: [(clock) => MONTHS[clock.getUTCMonth()]!.slice(0, 3)],
  d: [(clock) => clock.getUTCDate(), 2],
  e: [(clock) => clock.getUTCDate(), 2, ' '],
  j: [(clock) => dayOfYear(clock) + 1, 3],
  A: [(clock) => WEEKDAYS[clock.getUTCDay()]!],
  a: [(clock) => WEEKDAYS[clock.getUTCDay()]!.slice(0, 3)],
  u: [(clock) => daysSinceMonday(clock) + 1],
  w: [(clock) => clock.getUTCDay()],
  U: [(clock) => Math.floor((dayOfYear(clock) + 7 - clock.getUTCDay()) / 7), 2],
  W: [(clock) => Math.floor((dayOfYear(clock) + 7 - daysSinceMonday(clock)) / 7), 2],
  V: [(clock) => Math.floor(dayOfYear(thursdayOf(clock)) / 7) + 1, 2],
  G: [(clock) => thursdayOf(clock).getUTCFullYear()],
  g: [(clock) => thursdayOf(clock).getUTCFullYear() % 100, 2],
  H: [(clock) => clock.getUTCHours(), 2],
  k: [(clock) => clock.getUTCHours(), 2, ' '],
  I: [(clock) => clock.getUTCHours() % 12 || 12, 2],
  l: [(clock) => clock.getUTCHours() % 12 || 12, 2, ' '],
  p: [(clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM')],
  P: [(clock) => (clock.getUTCHours() < 12 ? 'am' : 'pm')],
  M: [(clock) => clock.getUTCMinutes(), 2],
  S: [(clock) => clock.getUTCSeconds(), 2],
  L: [(clock) => clock.getUTCMilliseconds(), 3],
  s: [(clock, offset) => Math.floor((clock.getTime() - offset * MINUTE_MS) / 1000)],
  z: [offsetText],
  Z: [zoneName],
  '%': [() => '%'],
};

/** Names are English in every locale, so that a script gives the same result everywhere. */
export function compileDateFormat(format: string): (date: Date, offsetMinutes: number) => string {
  const expanded = expandShorthands(format);
  const pieces = [...expanded.matchAll(/%([-_0]?)(.?)|[^%]+/gs)].map(([token, flag = '', letter]): Field => {
    if (letter === undefined) return () => token;
    const [read, width = 0, filler = '0'] = FIELDS[letter] ?? [];
    if (read === undefined) throw new Error(`unknown date code ${token}`);
    return (clock, offset) => String(read(clock, offset)).padStart(width, FILLERS[flag] ?? filler);
  });
  return (date, offsetMinutes) => {
    const clock = new Date(date.getTime() + offsetMinutes * MINUTE_MS);
    return pieces.map((piece) => piece(clock, offsetMinutes)).join('');
  };
}

function offsetText(_: Date, offset: number): string {
  return (offset < 0 ? '-' : '+') + twoDigits(Math.floor(Math.abs(offset) / 60)) + twoDigits(Math.abs(offset) % 60);
}

/** Only the local zone has a known name, and not every zone has one. Any other is written as its offset. */
function zoneName(clock: Date, offset: number): string {
  const date = new Date(clock.getTime() - offset * MINUTE_MS);
  for (const format of offset === -date.getTimezoneOffset() ? zoneFormats() : []) {
    const name = format.formatToParts(date).find(({ type }) => type === 'timeZoneName')!.value;
    if (/^[A-Z]+$/.test(name)) return name;
  }
  return offsetText(clock, offset);
}
