import { guessDateFormats } from '@npaths/kit/numbers';
import { groupBy } from '@npaths/core/internal/system';
import { calendarColumns } from '../readers/columns.js';
import { matchAt, type Cursor } from '../../sequence/counter.js';
import { TOTAL } from '../readers/known-ends.js';
import { numberColumn } from '../readers/number.js';
import type { Settings } from '../../settings.js';
import { arrange } from './arrange.js';
import { nextStart } from './cursor.js';
import { pickReader } from './pick-reader.js';
import { joinReadings, type Reading } from './run.js';

// Beyond this many numbers that differ in a name, it is an ID.
const MAX_DEPTH = 16;
const MIN_APART_DATES = 5;
const DIGITS = /\d+/y;
const WORD = /-?\d+|[a-z]+/iy;
const NEAR_YEAR = /.{0,14}?(?:19|20)\d\d/sy;

/** Sorts names into runs, from left to right: those that agree up to a number are read together from there. */
export function readNames(cursors: readonly Cursor[], settings: Settings, depth: number = 0): Reading {
  const placed = cursors.map(({ path, text, start: from }) => {
    const start = depth < MAX_DEPTH ? nextStart(text, from, settings) : -1;
    return { path, text, start, before: start < 0 ? undefined : path.slice(from, start) };
  });
  return joinReadings(
    [...groupBy(placed, ({ before }) => before)].flatMap(([before, group]) =>
      before === undefined || group.length < 2
        ? { runs: [], left: group }
        : splitByShape(group, settings).map((part) => readColumn(part, settings, depth)),
    ),
  );
}

function readColumn(cursors: readonly Cursor[], settings: Settings, depth: number): Reading {
  if (cursors.length < 2) return { runs: [], left: [...cursors] };
  const readRest = (rest: readonly Cursor[]): Reading =>
    readNames(rest, settings, rest.length < cursors.length ? depth + 1 : depth + 0.25);
  const readPlain = (): Reading => {
    const numbers = settings.isDatesOnly ? undefined : numberColumn(cursors);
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
  const shapes = groupBy(cursors, shapeAt);
  if (shapes.size === 1) return [cursors];
  const isApart = (shape: string, group: readonly Cursor[]): boolean =>
    shape.startsWith('of') ||
    (shape !== '' &&
      calendarColumns(group, settings).some(({ evidence }) => evidence === 'sure' || group.length >= MIN_APART_DATES));
  const apart = [...shapes].flatMap(([shape, group]) => (isApart(shape, group) ? [group] : []));
  const rest = [...shapes.values()].filter((group) => !apart.includes(group)).flat();
  return [...apart, rest];
}

function shapeAt({ path, text, start }: Cursor): string {
  const digits = matchAt(DIGITS, text, start)?.[0];
  if (digits === undefined && text[start] === '-') return '';
  const total = digits && matchAt(TOTAL, path, start + digits.length)?.[1];
  if (total) return `of${total}`;
  if (digits !== undefined && digits.length >= 6) return String(digits.length);
  const format = matchAt(NEAR_YEAR, text, start) && guessDateFormats(text, start).find(({ isSure }) => isSure)?.format;
  return format ?? '';
}
