// Text right after a counter that is no part of the member's name: the mark of a copy, or the end of a range.
import { matchAt } from '@npaths/kit/numbers';
import type { Column, CountedName, Counter } from '../counters/counter.js';
import { greatestDivisor } from '../counters/values.js';
import { digitsEnd } from '../list/names.js';
import { positionsOf } from './file-types.js';

interface Range {
  readonly name: CountedName;
  readonly first: number;
  readonly last: number;
  readonly end: number;
}

// What file managers and browsers add to the name of a copy.
const COPY = /(?: ?\(\d{1,2}\)| \d|~\d|[ _-]+copy(?: ?\(?\d+\)?)?| \((?:another )?copy\))(?=(?:\.[^./]+)?$)/iy;
const BARE = /(?:\.[^./]+)?$/y;
// The word before the counter may stand before the end of the range too.
const BEFORE_LAST = /(?:[-–~&+_]|[-_ ]?to[-_ ]?|\.\.| - (?=[a-z]))?([a-z]{0,7}?)(?=\d)/iy;
// Each position that a range holds costs as much as a name.
const MAX_HELD = 5000;
const MAX_HELD_PER_NAME = 10;

/** Where most positions have a name that ends at its counter, `IMG_0001 (1)` is `IMG_0001` again. */
export function withCopies(column: Column): Column {
  const markOf = ({ text, tailStart }: CountedName): string => matchAt(COPY, text, tailStart)?.[0] ?? '';
  if (!column.names.some(markOf)) return column;
  const originals = positionsOf(column.names.filter(({ text, tailStart }) => matchAt(BARE, text, tailStart)));
  if (originals.size < 2 || originals.size * 2 <= positionsOf(column.names).size) return column;
  const names = column.names.map((name) => ({ ...name, tailStart: name.tailStart + markOf(name).length }));
  return { ...column, names };
}

/** `E01-E03` and `p1-10` hold all of their range. A second number is no range if another name lies within it, as in `1-02`. */
export function withRanges(column: Column): Column {
  const counter = column.counterFor(column.names.slice(0, 1));
  if (column.hasTime || !column.names.some((name) => rangeOf(name, counter).last > Number(name.position)))
    return column;
  const ranges = column.names.map((name) => rangeOf(name, counter)).sort((one, other) => one.first - other.first);
  // Ranges may share their ends, as 0-100 and 100-200 do.
  const overlaps = ({ first, last }: Range, at: number): boolean => {
    const before = ranges[at - 1] ?? { first: -Infinity, last: -Infinity };
    return last < first || (first === before.first ? last !== before.last : first < before.last);
  };
  if (ranges.some(overlaps)) return column;

  // Long ranges are counted in the largest step that all keep. The years 2019-2020 and 2021-2022 have one between them.
  const start = ranges[0]!.first;
  const areAll = ranges.every(({ first, last }) => last > first);
  const areYears = start > 1000 && ranges[0]!.last === start + 1;
  const extra = areAll && (areYears || ranges.some(({ first }, at) => first === ranges[at - 1]?.last)) ? 0 : 1;
  const bounds = ranges.flatMap(({ first, last }) => [first - start, last + extra - start]).slice(0, -1);
  const step = areAll ? bounds.reduce(greatestDivisor) || 1 : 1;
  const counts = ranges.map(({ first, last }) => Math.ceil((last + extra - first) / step));
  const total = counts.reduce((sum, count) => sum + count);
  if (total === ranges.length) return { ...column, step };
  if (total > MAX_HELD + MAX_HELD_PER_NAME * ranges.length) return column;
  const names = ranges.flatMap(({ name, first, end }, index) =>
    Array.from({ length: counts[index]! }, (_, at) => ({ ...name, position: first + at * step, tailStart: end })),
  );
  return { ...column, names, step };
}

function rangeOf(name: CountedName, counter: Counter): Range {
  const { text, start, end, position, tailStart } = name;
  const single = { name, first: Number(position), last: Number(position), end: tailStart };
  const [before, word = ''] = matchAt(BEFORE_LAST, text, end) ?? [];
  if (!before || (before === '_' && !counter.timeAt) || typeof position === 'bigint') return single;
  const from = end + before.length;
  const to = counter.timeAt ? from + end - start : digitsEnd(text, from);
  const isWhole = to - from >= end - start && !/[a-z]/i.test(text.charAt(to));
  const last = isWhole && text.slice(0, start).endsWith(word) ? counter.bound(text.slice(from, to), 'last') : undefined;
  return last === undefined ? single : { ...single, last: Number(last), end: to };
}
