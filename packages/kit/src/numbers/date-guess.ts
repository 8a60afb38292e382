import { getOrAdd, once } from '@npaths/core/internal';
import { DateLayout, MONTH_NAME } from './date-layout.js';

/** Formats that a text may be written in. A guess is sure if plain numbers are rarely written like that. */
export interface DateGuess {
  readonly format: string;
  readonly isSure: boolean;
}

/** The time after a date. */
export interface TimeGuess {
  /** The formats of the hour, minute and second, each with the text before it, as far as they go. */
  readonly parts: readonly string[];
  /** The format of the whole, with any fraction, AM or PM, and zone. */
  readonly format: string;
  readonly isSure: boolean;
}

type Shape = readonly [pattern: string, sure: readonly string[], possible?: readonly string[]];

const YEAR = '(?:19|20)\\d\\d';
const GAP = '([-_. /]?)';
// In a format, $1 and $2 are the pattern's groups.
const SHAPES: readonly Shape[] = [
  [`${YEAR}([-_./ ])\\d\\d\\1\\d\\d`, ['%Y$1%m$1%d']],
  [`${YEAR}-\\d\\d?-\\d\\d?`, ['%Y-%m-%d']],
  [`${YEAR}(\\s?[年년]\\s?)\\d\\d?(\\s?[月월]\\s?)\\d\\d?`, ['%Y$1%m$2%d']],
  [`${YEAR}(/month=)\\d\\d?(/day=)\\d\\d?`, ['%Y$1%m$2%d']],
  [`${YEAR}([-_./])\\d\\d?([-_./])\\d\\d?`, [], ['%Y$1%m$2%d']],
  [`${YEAR}([-_./])\\d{4}`, [], ['%Y$1%m%d']],
  [`${YEAR}\\d\\d([-_./])\\d\\d`, [], ['%Y%m$1%d']],
  [`${YEAR}\\d{4}(?=(?:\\d{4}|\\d{6}|\\d{9})?(?!\\d))\\d*`, ['%Y%m%d']],
  [`${YEAR}\\d{6}`, [], ['%Y%m%d']],
  [`\\d\\d?([-_.])\\d\\d?\\1${YEAR}`, ['%m$1%d$1%Y', '%d$1%m$1%Y']],
  [`\\d{4}${YEAR}`, [], ['%m%d%Y', '%d%m%Y']],
  [`\\d\\d?${GAP}${MONTH_NAME}(,? |[-_.]?)${YEAR}`, ['%d$1%b$2%Y']],
  [`${MONTH_NAME}${GAP}\\d\\d?(,? |[-_.,])${YEAR}`, ['%b$1%d$2%Y']],
  [`${YEAR}${GAP}${MONTH_NAME}${GAP}\\d\\d?`, ['%Y$1%b$2%d']],
  [`\\d\\d?${GAP}${MONTH_NAME}${GAP}\\d\\d`, [], ['%d$1%b$2%y', '%y$1%b$2%d']],
  [`\\d\\d?([-_.])\\d\\d?\\1\\d\\d?`, [], ['%y$1%m$1%d', '%m$1%d$1%y', '%d$1%m$1%y']],
  ['\\d{6}(?:\\d\\d){0,3}', [], ['%y%m%d', '%m%d%y', '%d%m%y']],
  [`${YEAR}${GAP}\\d{3}(?:\\d\\d){0,3}`, [], ['%Y$1%j']],
  ['\\d{9}(?:\\d\\d)?', [], ['%y%j']],
  [`${YEAR}([-_. /]?(?:w|wk|week|kw|cw)[-_ ]?)\\d\\d?`, ['%G$1%V']],
  [`${YEAR}([-_. /]?(?:q|qtr|quarter)[-_ ]?)[1-4]`, ['%Y$1%q']],
  [`(?<=q)[1-4]${GAP}${YEAR}`, ['%q$1%Y']],
  [`[1-4](q[-_ ]?)${YEAR}`, ['%q$1%Y']],
  [`(?<=(?:w|week)[-_ ]?)\\d\\d?([-_. ])${YEAR}`, ['%V$1%G']],
  [`\\d\\d([-_]?q)[1-4]`, [], ['%y$1%q']],
  [`${YEAR}(-?)\\d\\d`, ['%Y$1%m'], ['%G$1%V']],
  [`${YEAR}([-_./ m]|/month=)\\d\\d?`, [], ['%Y$1%m', '%G$1%V']],
  // In cam1_2024_01, the year starts a date, and does not end one.
  [`(?<![a-z](?=\\d\\D))\\d\\d?([-_.]?)${YEAR}(?![-_.]\\d\\d(?!\\d))`, [], ['%m$1%Y']],
  [`${YEAR}${GAP}${MONTH_NAME}(?![a-z])`, ['%Y$1%b']],
  [`${MONTH_NAME}${GAP}${YEAR}`, ['%b$1%Y']],
  [`${MONTH_NAME}${GAP}\\d\\d?`, [], ['%b$1%d', '%b$1%y']],
  [`\\d\\d([-_.]?)\\d\\d`, [], ['%m$1%d', '%y$1%m']],
  [MONTH_NAME, [], ['%b']],
];
const shapes = once(() => SHAPES.map(([pattern]) => new RegExp(`${pattern}(?!\\d)`, 'iy')));

// Screenshots have a word or two before the time: "at", "um", "a las".
const BEFORE_TIME = '(T|[-_ .,/]+(?:[a-zà-ÿ.]{1,4}[_ ]){0,2}|[日일] ?|)';
const ZONE = '(Z(?![a-z])|\\+[01]\\d:?[034][05](?!\\d)|(?<=T[\\d:.]+)-[01]\\d:?[03]0(?!\\d))?';
const SEPARATED_TIME = `${BEFORE_TIME}(\\d\\d?)([-:._h])\\d\\d(?:([-:._m])\\d\\d(?:([-._,s])\\d{3})?)?(?!\\d)(?:(\\s?|_)[ap]\\.?m(?![a-z]))?${ZONE}`;
const COMPACT_TIME = `(T|[-_ ./]*t?|/hour=)(\\d{9}|\\d{6}|\\d{4}|\\d\\d?)(?!\\d)(?:([._])\\d{3}(?!\\d))?${ZONE}`;
const times = once(() => [new RegExp(SEPARATED_TIME, 'iy'), new RegExp(COMPACT_TIME, 'iy')] as const);

const layouts = new Map<string, DateLayout>();

/** Goes by the look of the text at `start` alone, likeliest first. Whether the date exists is for its layout to say. */
export function guessDateFormats(text: string, start: number): DateGuess[] {
  return shapes().flatMap((shape, index) => {
    const match = matchAt(shape, text, start);
    if (match === null) return [];
    const [, sure, possible = []] = SHAPES[index]!;
    return [...sure, ...possible].map((format) => ({
      format: format.replace(/\$(\d)/g, (_, group: string) => match[Number(group)]!),
      isSure: sure.includes(format),
    }));
  });
}

/** `start` is where a date ends. */
export function guessTimeFormat(text: string, start: number): TimeGuess | undefined {
  const [separatedTime, compactTime] = times();
  const separated = matchAt(separatedTime, text, start);
  if (separated) {
    const [, before, hour, beforeMinute, beforeSecond, beforeFraction, beforeHalfDay, zone] = separated;
    const parts = [before + (beforeHalfDay === undefined ? '%H' : '%I'), `${beforeMinute}%M`];
    if (beforeSecond) parts.push(`${beforeSecond}%S`);
    const rest = optional(beforeFraction, '%L') + optional(beforeHalfDay, '%p') + (zone ? '%z' : '');
    const isSure = beforeSecond !== undefined || hour!.length === 2 || '.:h'.includes(beforeMinute!);
    return { parts, format: parts.join('') + rest, isSure };
  }
  const compact = matchAt(compactTime, text, start);
  if (compact === null) return undefined;
  const [, before = '', digits = '', beforeFraction, zone] = compact;
  const parts = [`${before}%H`, '%M', '%S'].slice(0, Math.ceil(digits.length / 2));
  const fraction = digits.length === 9 ? '%L' : digits.length === 6 ? optional(beforeFraction, '%L') : '';
  // Four digits after a separator are as often a counter.
  const isSure = digits.length >= 6 || (digits.length === 4 && /^T?$/i.test(before));
  return { parts, format: parts.join('') + fraction + (zone ? '%z' : ''), isSure };
}

/** Compiles each format once. */
export function layoutOf(format: string): DateLayout {
  return getOrAdd(layouts, format, () => new DateLayout(format));
}

function optional(before: string | undefined, code: string): string {
  return before === undefined ? '' : before + code;
}

export function matchAt(sticky: RegExp, text: string, start: number): RegExpExecArray | null {
  sticky.lastIndex = start;
  return sticky.exec(text);
}
