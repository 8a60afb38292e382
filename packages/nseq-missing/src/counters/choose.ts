// Chooses how to read the digits at which some names start to differ: as dates, as decimals, or as plain numbers.
import { guessDateFormats, layoutOf, matchAt } from '@npaths/kit/numbers';
import { getOrAdd, groupBy } from '@npaths/core/internal';
import { digitsEnd, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';
import type { Column, CountedName } from './counter.js';
import { dateColumn, monthlyColumn, sundayWeekColumn } from './dates.js';
import { decimalColumn, numberColumn } from './numbers.js';
import { clockColumn, givenDates, withTimes } from './times.js';
import { commonStep, countMissing, distancesOf, findStep, MANY_MEMBERS, sampleOf, sortedValues } from './values.js';

/** The total in `00003-of-00008`, when matched where the counter ends. */
export const TOTAL = /[-_ .]?of[-_ .]?(\d+)/iy;
// Year, day of the year, and a time with tenths of a second.
const SATELLITE_TIME = /20\d\d[0-3]\d{9}(?!\d)/y;
const NEAR_YEAR = /.{0,14}?(?:19|20)\d\d/sy;
const MAX_DATE_LENGTH = 20;
const MAX_INVALID_SHARE = 0.1;

export function chooseColumn(listed: readonly ListedName[], settings: Settings): Column | undefined {
  const dates = chooseDates(listed, settings);
  return dates ?? (settings.isDatesOnly ? undefined : (decimalColumn(listed, settings) ?? numberColumn(listed)));
}

/** Of the layouts that fit, the one that leaves the fewest gaps. */
export function chooseDates(listed: readonly ListedName[], settings: Settings): Column | undefined {
  const { layout, isPlain } = settings;
  if (isPlain) return undefined;
  const given = layout && givenDates(listed, layout, settings);
  if (layout) return given && layout.unit === 'day' ? inBestUnit(given, settings) : given;
  const { text, start } = listed[listed.length >> 1]!;
  const guesses = guessDateFormats(text, start);
  if (matchAt(SATELLITE_TIME, text, start) && dateColumn(sampleOf(listed), '%Y%j%H%M%S'))
    guesses.unshift({ format: '%Y%j', isSure: true });
  const columns: Column[] = [];
  let sureEnd = 0;
  for (const [format, [guess]] of groupBy(guesses, (one) => one.format)) {
    const own = layoutOf(format);
    const end = own.readAt(text, start)?.end ?? Infinity;
    // The month at the start of a whole date is no reading of its own.
    if (end < sureEnd) continue;
    // In 2024/01/03.jpg, the name may as well be the third picture of the month.
    const isSure = guess!.isSure && (!format.includes('/') || text.includes('/', end));
    const dates =
      dateColumn(listed, format, isSure && format.startsWith('%Y') && format.includes('%d') ? MAX_INVALID_SHARE : 0) ??
      (format.startsWith('%G') ? sundayWeekColumn(listed, format) : undefined);
    if (!dates || isSchoolYears(dates) || !hasOneLength(dates)) continue;
    const column = own.unit === 'day' && own.hasYear ? inBestUnit(dates, settings) : dates;
    if (!isSure && !isLikelyDate(column, settings)) continue;
    if (isSure) sureEnd = dates.names[0]!.end;
    columns.push(column);
    // With the year last, day and month may be the other way round.
    if (isSure && format.startsWith('%Y') && own.unit === 'day') break;
  }
  if (columns.length < 2) return columns[0] ?? clockColumn(listed, settings);
  const counts = columns.map((column) => missingIn(column));
  return columns[counts.indexOf(Math.min(...counts))];
}

/** Dates are read apart from the plain numbers among them, and parts apart from those of another total. */
export function splitByShape(listed: readonly ListedName[], settings: Settings): (readonly ListedName[])[] {
  const formats = new Map<string, string>();
  const firstShape = listed.length > 1 && shapeAt(listed[0]!, formats);
  if (firstShape === false || listed.every((name) => shapeAt(name, formats) === firstShape)) return [listed];
  const shapes = groupBy(listed, (name) => shapeAt(name, formats));
  const isApart = (shape: string, group: readonly ListedName[]): boolean =>
    shape.startsWith('of') || (shape !== '' && chooseDates(sampleOf(group), settings) !== undefined);
  const apart = new Set([...shapes].flatMap(([shape, group]) => (isApart(shape, group) ? [group] : [])));
  const rest = [...shapes.values()].filter((group) => !apart.has(group)).flat();
  return rest.length > 0 ? [...apart, rest] : [...apart];
}

function shapeAt({ path, text, start }: ListedName, formats: Map<string, string>): string {
  const end = digitsEnd(text, start);
  if (text[start] === '-') return '';
  const total = end > start && text.includes('#', end) && matchAt(TOTAL, path, end)?.[1];
  if (total) return `of${total}`;
  if (end - start >= 6) return String(end - start);
  if (!matchAt(NEAR_YEAR, text, start)) return '';
  // Guessing is slow, and gives the same for texts that differ only in their digits.
  const look = text
    .slice(start, start + MAX_DATE_LENGTH)
    .replace(/(19|20)\d\d|\d/g, (digits) => (digits.length > 1 ? 'Y' : '0'));
  return getOrAdd(formats, look, () => guessDateFormats(text, start).find(({ isSure }) => isSure)?.format ?? '');
}

function inBestUnit(days: Column, settings: Settings): Column {
  const column = settings.layout ? days : withTimes(days, settings);
  const isDays = column.format === days.format && !settings.step && !settings.days;
  return (isDays && monthlyColumn(column)) || column;
}

/** Digits that may be a date are one only if most dates are there, and they carry as no plain number does. */
function isLikelyDate(column: Column, { prefersDates }: Settings): boolean {
  const { names, format = '', hasTime } = column;
  const digitsOf = ({ text, start, end }: CountedName): string => text.slice(start, end).replace(/\D/g, '');
  const hasMonthName = format.includes('%b');
  const isShort = !layoutOf(format).hasYear || (digitsOf(names[0]!).length <= 4 && !hasMonthName);
  if (prefersDates && !isShort) return true;
  const values = sortedValues(names) as Float64Array;
  const limit = isShort ? values.length / 2 : 2 * values.length + 2;
  if (values.length < (isShort && !hasMonthName ? 3 : 2) && !hasTime) return false;
  const monthOf = ({ text, start, end }: CountedName): string => text.slice(start, end).replace(/\d/g, '');
  if (missingIn(column) > limit || (hasMonthName && new Set(names.map(monthOf)).size === 1)) return false;
  if (prefersDates || (hasTime && names.length >= MANY_MEMBERS)) return true;

  // A year and a month look like two counters, and four digits like one, so the step over the carry must be short.
  const maxDistance = isShort ? 2 : /^%[YG]\W?[^%]%[mV]$/.test(format) ? 3 : Infinity;
  const digits = new Map(names.map((name) => [name.position, Number(digitsOf(name))]));
  const carries = values.filter((value, at) => {
    const distance = value - values[at - 1]!;
    return distance <= maxDistance && digits.get(value)! - digits.get(values[at - 1]!)! !== distance;
  });
  const startsAsCounter = /^%.%.$/.test(format) && isShort && digits.get(values[0]!)! % 100 === 1;
  return carries.length > (startsAsCounter ? 1 : 0);
}

/** Gaps at a regular distance speak for a reading, so they are not counted. */
function missingIn(column: Column): number {
  const values = sortedValues(column.names);
  return countMissing(values, Math.max(findStep(values, column.counterFor(column.names)), commonStep(values)));
}

/** 2010-11 and 2011-12 are no months. */
function isSchoolYears({ names, format }: Column): boolean {
  const distances = format === '%Y-%m' ? distancesOf(sortedValues(names)) : [];
  return distances.length > 0 && distances.every((distance) => distance % 13 === 0);
}

/** A layout reads the start of any longer number, which is a date only if all go on for as many digits. */
function hasOneLength({ names }: Column): boolean {
  const extraDigits = ({ text, end }: CountedName): number => digitsEnd(text, end) - end;
  const length = extraDigits(names[0]!);
  return names.every((name) => extraDigits(name) === length);
}
