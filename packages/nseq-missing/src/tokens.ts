import type { Path } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import { parseDate } from './calendar.js';
import { countableLength } from './countable.js';

export type Reading = 'number' | 'date' | undefined;

/** A number or a date in a name: something that might be the counter. */
export interface Token {
  readonly start: number;
  readonly end: number;
  /** Dates with separators never share a sequence with plain numbers. */
  readonly kind: 'digits' | 'day' | 'month';
  /** Where the time of day after it ends, if there is one. */
  readonly timeEnd?: number;
}

export interface Member {
  readonly name: Path;
  readonly tokens: readonly Token[];
}

// A hyphen is a minus sign only at the start or after a dot or an underscore.
const NUMBER = /(?:(?<=^|[._])-)?\d+/g;
const SEPARATED_DATE = /(?:19|20)\d\d(?:([-_.])\d\d\1\d\d|-\d\d)(?!\d)/y;
const HOUR = '(?:[01]\\d|2[0-3])';
const ZONE = '(?:Z|[+-]\\d\\d:?[03]0)?';
const SEPARATED_TIME = new RegExp(
  `(?:T|[-_ .]+(?:at[_ ])?)(?:${HOUR}|\\d)[-:._h][0-5]\\d(?:[-:._m][0-5]\\d(?:[.,]\\d+)?)?${ZONE}(?!\\d)`,
  'y',
);
const COMPACT_TIME = new RegExp(`(T|[-_ .]*)(${HOUR}[0-5]\\d(?:[0-5]\\d(?:\\d{3})?)?)${ZONE}(?!\\d)`, 'y');
const DIGITS_AFTER_DATE = /[-_ .]+(\d{4}|\d{6})(?!\d)/y;
const COMPACT_DAY_LENGTH = 8;

export function firstNumberStart(name: Path): number {
  return name.search(NUMBER);
}

/** Finds the numbers in names that start alike. What is a date or a time is decided for all of them together. */
export function tokenize(names: readonly Path[], reading: Reading): Member[] {
  const doubts = new Doubts();
  let members = names.map((name) => ({ name, tokens: tokensOf(name, reading, doubts) }));
  if (doubts.areRaised) members = names.map((name) => ({ name, tokens: tokensOf(name, reading, doubts) }));
  if (reading !== 'date') return members;
  return members.map(({ name, tokens }) => ({
    name,
    tokens: tokens.filter(({ start, end }) => parseDate(name.slice(start, end))),
  }));
}

/** What a first reading found out, by the text that stands before the date. */
class Doubts {
  /** One of the would-be dates here is impossible, so they are all plain numbers. */
  readonly notDates = new Set<Path>();
  /** What follows the dates here counts, as in 20240131_0001, and is no time of day. */
  readonly notTimes = new Set<Path>();
  private readonly lowValues = new Map<string, number>();

  /** Two different values under ten on one day are a counter far more often than the first minutes after midnight. */
  noteDigitsAfterDate(before: Path, date: string, digits: string, isValidTime: boolean): void {
    const value = Number(digits);
    const isSecondLow = value < 10 && getOrAdd(this.lowValues, `${before}/${date}`, () => value) !== value;
    if (!isValidTime || isSecondLow) this.notTimes.add(before);
  }

  get areRaised(): boolean {
    return this.notDates.size + this.notTimes.size > 0;
  }
}

function tokensOf(name: Path, reading: Reading, doubts: Doubts): Token[] {
  const text = name.slice(0, countableLength(name));
  const tokens: Token[] = [];
  NUMBER.lastIndex = 0;
  for (let match = NUMBER.exec(text); match; match = NUMBER.exec(text)) {
    const start = match.index;
    const token = (reading !== 'number' && dateAt(text, start, match[0], doubts)) || {
      start,
      end: NUMBER.lastIndex,
      kind: 'digits',
    };
    tokens.push(token);
    // Whatever follows a time only tells apart the files of one moment.
    if (token.timeEnd !== undefined) break;
    NUMBER.lastIndex = token.end;
  }
  return tokens;
}

function dateAt(text: string, start: number, digits: string, doubts: Doubts): Token | undefined {
  if (digits.length < 4) return undefined;
  const before = text.slice(0, start);
  const separated = doubts.notDates.has(before) ? undefined : matchAt(SEPARATED_DATE, text, start)?.[0];
  const written = separated ?? digits.slice(0, COMPACT_DAY_LENGTH);
  const date = parseDate(written);
  if (date === undefined && separated) doubts.notDates.add(before);
  if (date === undefined) return undefined;
  const end = start + written.length;
  const timeEnd = date.unit === 'day' ? timeEndAt(text, end, before, written, doubts) : undefined;
  if (!separated && timeEnd === undefined) return undefined;
  return { start, end, kind: separated ? date.unit : 'digits', timeEnd };
}

function timeEndAt(text: string, at: number, before: Path, date: string, doubts: Doubts): number | undefined {
  const separated = matchAt(SEPARATED_TIME, text, at);
  if (separated) return at + separated[0].length;
  const compact = matchAt(COMPACT_TIME, text, at);
  const digits = matchAt(DIGITS_AFTER_DATE, text, at)?.[1];
  if (digits !== undefined) doubts.noteDigitsAfterDate(before, date, digits, compact !== null);
  return compact && !(digits !== undefined && doubts.notTimes.has(before)) ? at + compact[0].length : undefined;
}

function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}
