import { guessDateFormats, matchAt } from '@npaths/kit/numbers';
import { getOrAdd, groupBy } from '@npaths/core/internal/system';
import { calendarColumns } from '../readers/columns.js';
import type { Cursor } from '../../sequence/counter.js';
import { TOTAL } from '../runs/known-ends.js';
import { decimalColumn } from '../readers/decimal.js';
import { numberColumn } from '../readers/number.js';
import type { Settings } from '../../settings.js';
import { arrange } from './arrange.js';
import { digitsEnd, nextStart } from '../../list/cursor.js';
import { pickReader } from './pick-reader.js';
import { joinReadings, type Reading } from './run.js';

// Beyond this many numbers that differ in a name, it is an ID.
const MAX_DEPTH = 16;
const MIN_APART_DATES = 5;
const MAX_DATE_LENGTH = 20;
const WORD = /-?\d+|[a-z]+/iy;
const NEAR_YEAR = /.{0,14}?(?:19|20)\d\d/sy;

/** Sorts names into runs, from left to right: those that agree up to a number are read together from there. */
export function readNames(cursors: readonly Cursor[], settings: Settings, depth: number = 0): Reading {
  if (cursors.length < 2) return { runs: [], left: [...cursors] };
  const left: Cursor[] = [];
  const groups = new Map<string, Cursor[]>();
  for (const cursor of cursors) {
    const { path, text, start: from } = cursor;
    const start = depth < MAX_DEPTH ? nextStart(text, from, settings) : -1;
    if (start < 0) left.push(cursor);
    else getOrAdd(groups, path.slice(from, start), () => []).push(start === from ? cursor : { path, text, start });
  }
  const parts = [...groups.values()].flatMap((group) => (group.length > 1 ? splitByShape(group, settings) : [group]));
  return joinReadings([...parts.map((part) => readColumn(part, settings, depth)), { runs: [], left }]);
}

function readColumn(cursors: readonly Cursor[], settings: Settings, depth: number): Reading {
  if (cursors.length < 2) return { runs: [], left: [...cursors] };
  const readRest = (rest: readonly Cursor[]): Reading =>
    readNames(rest, settings, rest.length < cursors.length ? depth + 1 : depth + 0.25);
  const readPlain = (): Reading => {
    const numbers = settings.isDatesOnly ? undefined : (decimalColumn(cursors, settings) ?? numberColumn(cursors));
    return numbers ? arrange(numbers, readRest, settings) : skipWord(cursors, readRest);
  };
  const calendars = calendarColumns(cursors, settings);
  return pickReader(calendars, (column) => arrange(column, readRest, settings), readPlain, settings);
}

/** What is no counter is text, which sets names apart. */
function skipWord(cursors: readonly Cursor[], readRest: (rest: readonly Cursor[]) => Reading): Reading {
  const wordAt = ({ text, start }: Cursor): string => matchAt(WORD, text, start)?.[0] ?? text.charAt(start);
  return joinReadings(
    [...groupBy(cursors, wordAt)].map(([word, group]) =>
      readRest(group.map(({ path, text, start }) => ({ path, text, start: start + word.length }))),
    ),
  );
}

/** Dates are read apart from the plain numbers among them, and parts apart from those of another total. */
function splitByShape(cursors: readonly Cursor[], settings: Settings): (readonly Cursor[])[] {
  const formats = new Map<string, string>();
  const shapes = groupBy(cursors, (cursor) => shapeAt(cursor, formats));
  if (shapes.size === 1) return [cursors];
  const isApart = (shape: string, group: readonly Cursor[]): boolean =>
    shape.startsWith('of') ||
    (shape !== '' &&
      calendarColumns(group, settings).some(({ evidence }) => evidence === 'sure' || group.length >= MIN_APART_DATES));
  const apart = [...shapes].flatMap(([shape, group]) => (isApart(shape, group) ? [group] : []));
  const rest = [...shapes.values()].filter((group) => !apart.includes(group)).flat();
  return [...apart, rest];
}

function shapeAt({ path, text, start }: Cursor, formats: Map<string, string>): string {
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
