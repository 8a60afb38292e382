import {
  DAY_MS,
  layoutOf,
  matchAt,
  padNumber,
  SHORTEST_MONTH,
  startOfWeekOne,
  WEEK_MS,
  type DateLayout,
  type DateMatch,
} from '@npaths/kit/numbers';
import { compileDateFormat } from '@npaths/kit/template';
import { readBound, scaleOf, timeOf, type Scale } from '../calendar.js';
import type { ListedName } from '../list/names.js';
import { countedName, readEach, type Column, type CountedName, type Counter } from './counter.js';
import { sampleOf } from './values.js';

const REPEATED_FORMATS = '%Y %m %d %Y%m %Y%m%d %y %y%m %y%m%d %m%d %j %Y%j %-m %-d %H %q %B %b %A %a'.split(' ');
const PADDED_CODE = /^%0?([mdHIMSVUWj])$/;
const YEAR_AND_WEEK = /(\d{4})(\D{0,6})(\d\d)(?!\d)/y;
const MIN_MONTHS = 3;
const SUNDAY = 0;

/** Dates or times in one layout, counted in its smallest unit. */
export function dateColumn(listed: readonly ListedName[], format: string, misfitShare?: number): Column | undefined {
  const layout = layoutOf(format);
  let scale: Scale | undefined;
  const readDate = (name: ListedName): CountedName | undefined => {
    const { text, start } = name;
    const match = layout.readAt(text, start);
    if (match === undefined) return undefined;
    const time = timeOf(match, layout);
    return countedName(name, match.end, (scale ??= scaleOf(layout.unit, time)).positionAt(time));
  };
  const read = readEach(listed, readDate, misfitShare);
  return read && { ...read, format, counterFor: (names) => dateCounter(layout, scale!, names) };
}

/** Days that are all the same day of their month, or all its last, are counted in months. */
export function monthlyColumn(days: Column): Column | undefined {
  const months = scaleOf('month');
  const timeOfDay = ({ position }: CountedName): number => Number(position) * DAY_MS;
  const dayOfMonth = new Date(timeOfDay(days.names[0]!)).getUTCDate();
  const lastDay = (month: number): number => months.timeAt(month + 1) - DAY_MS;
  const sameDay = (month: number): number => Math.min(lastDay(month), months.timeAt(month) + (dayOfMonth - 1) * DAY_MS);
  const timeAt = (dayOfMonth < SHORTEST_MONTH ? [sameDay] : [lastDay, sameDay]).find((dayIn) =>
    days.names.every((name) => dayIn(months.positionAt(timeOfDay(name))) === timeOfDay(name)),
  );
  if (timeAt === undefined || new Set(days.names.map(timeOfDay)).size < MIN_MONTHS) return undefined;
  return {
    ...days,
    names: days.names.map((name) => ({ ...name, position: months.positionAt(timeOfDay(name)) })),
    counterFor: (names) => ({ ...dateCounter(layoutOf(days.format!), { ...months, timeAt }, names), hasAnyStep: true }),
  };
}

/** The weeks of US health reports start on Sunday, so other years than in ISO's calendar have a week 53. */
export function sundayWeekColumn(listed: readonly ListedName[], format: string): Column | undefined {
  const scale = scaleOf('week', startOfWeekOne(2000, SUNDAY));
  const weekOne = (year: number): number => scale.positionAt(startOfWeekOne(year, SUNDAY));
  const positionAt = (text: string, start: number): number | undefined => {
    const [, year = NaN, , week = NaN] = matchAt(YEAR_AND_WEEK, text, start)?.map(Number) ?? [];
    return week >= 1 && weekOne(year) + week <= weekOne(year + 1) ? weekOne(year) + week - 1 : undefined;
  };
  const read = readEach(listed, (name) => {
    const position = positionAt(name.text, name.start);
    return position === undefined ? undefined : countedName(name, YEAR_AND_WEEK.lastIndex, position);
  });
  const counter: Counter = {
    unit: 'week',
    write: (position) => {
      // A week belongs to the year that its middle is in.
      const year = new Date(scale.timeAt(Number(position)) + WEEK_MS / 2).getUTCFullYear();
      return format.replace('%G', String(year)).replace('%V', padNumber(Number(position) - weekOne(year) + 1, 2));
    },
    bound: (text, end) => {
      const time = readBound(text, end);
      const position = /^\d{4}-\d\d-/.test(text) ? undefined : positionAt(text, 0);
      return (position ?? time) === undefined ? undefined : BigInt(position ?? scale.positionAt(time!));
    },
    repeats: () => [],
  };
  return read && { ...read, format, counterFor: () => counter };
}

function dateCounter(layout: DateLayout, scale: Scale, names: readonly CountedName[]): Counter {
  const timeAt = (position: bigint): number => scale.timeAt(Number(position));
  let write: ((date: Date) => string) | undefined;
  return {
    unit: scale.unit,
    timeAt,
    write: (position) => (write ??= spellingOf(layout, names))(new Date(timeAt(position))),
    bound: (text, end) => {
      const time = readBound(text, end, layout);
      return time === undefined ? undefined : BigInt(scale.positionAt(time));
    },
    repeats: () =>
      REPEATED_FORMATS.flatMap((format) => {
        const writeDate = compileDateFormat(format);
        const repeat = (position: bigint): string => writeDate(new Date(timeAt(position)), 0);
        if (!/[ab]/i.test(format)) return repeat;
        return [repeat, (at: bigint) => repeat(at).toLowerCase(), (at: bigint) => repeat(at).toUpperCase()];
      }),
  };
}

/** Writes dates as the names have them: with or without zeros, and month names long or short, in their case. */
function spellingOf(layout: DateLayout, names: readonly CountedName[]): (date: Date) => string {
  const matches = sampleOf(names).map(({ text, start }) => layout.readAt(text, start) as DateMatch);
  const writers = layout.pieces.map((piece, index): ((date: Date) => string) => {
    const texts = matches.map((match) => match.texts[index]!);
    const sample = texts[0]!;
    if (!piece.startsWith('%') || piece === '%z') return () => sample;
    const write = compileDateFormat(codeAsWritten(piece, texts));
    if (sample === sample.toUpperCase()) return (date) => write(date, 0).toUpperCase();
    if (sample === sample.toLowerCase()) return (date) => write(date, 0).toLowerCase();
    return (date) => write(date, 0);
  });
  return (date) => writers.map((write) => write(date)).join('');
}

function codeAsWritten(code: string, texts: readonly string[]): string {
  if (/^%[bB]$/.test(code)) return texts.some((text) => text.length > 3 && !/^sept$/i.test(text)) ? '%B' : '%b';
  const letter = PADDED_CODE.exec(code)?.[1];
  const width = letter === 'j' ? 3 : 2;
  const shortCount = texts.filter(({ length }) => length < width).length;
  return letter !== undefined && shortCount > texts.filter((text) => text.startsWith('0')).length
    ? `%-${letter}`
    : code;
}
