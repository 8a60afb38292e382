// Reads paths from left to right. Those that agree up to a number form a column, which is split into sequences: by the
// numbers that follow, and then by the text that follows.
import { matchAt } from '@npaths/kit/numbers';
import { groupBy } from '@npaths/core/internal';
import { chooseColumn, chooseDates, splitByShape } from '../counters/choose.js';
import type { Column, CountedName } from '../counters/counter.js';
import { numberCounter } from '../counters/numbers.js';
import { sampleOf, sortedValues } from '../counters/values.js';
import { listedName, movedTo, nextStart, unpacked, withoutCompression, type ListedName } from '../list/names.js';
import type { Settings } from '../settings.js';
import { isCameraName } from './file-types.js';
import { findLaterCounters } from './later-counter.js';
import { textPattern } from './pattern.js';
import { areIds, isOrderly, joinSplits, sequenceOf, stepOf, type Sequence, type Split } from './sequence.js';
import { compareSiblings, type Sibling } from './siblings.js';
import { withCopies, withRanges } from './suffixes.js';
import { splitByTail } from './tails.js';

const WORD = /-?\d+|[a-z]+/iy;
const MANY_IDS = 1000;

/** Moves each name's `start` on to its next number, as copies would add 70 MB to a million. */
export function splitNames(names: readonly ListedName[], settings: Settings): Split {
  const splits = [...groupBy(names, (name) => skipText(name, settings))].flatMap(([text, column]) => {
    if (text === undefined) return { sequences: [], free: column };
    const packed = packedSequences(column, settings);
    if (packed) return { sequences: packed, free: [] };
    const listed = column.some(isAtPackedNumber) ? column.flatMap(unpacked) : column;
    return splitByShape(listed, settings).map((shape) => splitColumn(shape, settings));
  });
  return joinSplits(splits);
}

/** Returns the text up to the next number, if there is one. */
function skipText(name: ListedName, settings: Settings): string | undefined {
  const start = nextStart(name.text, name.start, settings);
  if (start < 0) return undefined;
  const text = name.path.slice(name.start, start);
  name.start = start;
  // Canon names its videos MVI_, and counts them with its photos.
  return text.endsWith('MVI_') ? text.replace(/MVI_$/, 'IMG_') : text;
}

function splitColumn(listed: readonly ListedName[], settings: Settings): Split {
  if (listed.length < 2 && !listed[0]?.family) return { sequences: [], free: listed };
  const column = chooseColumn(listed, settings);
  if (column) {
    const own = splitCounted(withRanges(withCopies(column)), settings);
    return joinSplits([own, splitNames(column.misfits, settings)]);
  }
  // What is no counter is text, which sets names apart.
  const wordAt = ({ text, start }: ListedName): string => matchAt(WORD, text, start)?.[0] ?? text.charAt(start);
  const groups = [...groupBy(listed, wordAt)].map(([word, own]) =>
    own.map((one) => movedTo(one, one.start + word.length)),
  );
  return joinSplits(groups.map((own) => splitNames(own, settings)));
}

function splitCounted(column: Column, settings: Settings): Split {
  const { names, hasTime } = column;
  const splitRest = (own: readonly CountedName[]): Split => splitNames(own.map(atTail), settings);
  if (!hasTime && names.every(({ position }) => position === names[0]!.position)) return splitRest(names);
  const hasLaterNumbers = names.some(({ text, tailStart }) => nextStart(text, tailStart, settings) >= 0);
  const laterNames = hasLaterNumbers ? findLaterCounters(column, settings) : [];
  // Of very many IDs a few are equal by chance, and sorting those out would take long.
  const whole = names.length > MANY_IDS && laterNames.length === 0 && !column.format && sequenceOf(names, column);
  if (whole && whole.values.length > 0.9 * names.length && areIds(whole)) return { sequences: [whole], free: [] };
  const later = joinSplits(laterNames.map((own) => splitNames(own, settings)));

  const rest = laterNames.length > 0 ? having(names, laterNames.flat(), false) : names;
  const keyOf = (name: CountedName): unknown => (hasTime ? name.path.slice(name.start, name.tailStart) : name.position);
  const mayNest = hasLaterNumbers && (sortedValues(rest).length < rest.length || rest.some(({ family }) => family));
  const groups = mayNest ? [...groupBy(rest, keyOf).values()] : [];
  const siblings = groups.map((own): Sibling => {
    const { sequences, free } = own.length > 1 || own[0]!.family ? splitRest(own) : { sequences: [], free: own };
    return { outer: own[0]!, sequences, free: free.length === own.length ? own : having(own, free) };
  });
  const nested = siblings.some(({ sequences }) => sequences.length > 0)
    ? compareSiblings(siblings, column, settings)
    : undefined;
  const { inner = [], outer = [], loose = rest } = nested ?? {};
  const own = splitByTail(loose, column, later.sequences.concat(outer));
  const isOuter = nested?.isNested === true || laterNames.length > 0;
  const sequences = later.sequences.concat(
    inner,
    outer,
    isOuter ? own.sequences.map((one) => ({ ...one, isOuter })) : own.sequences,
  );
  return { sequences, free: later.free.concat(nested ? having(nested.free, own.free) : own.free) };
}

function atTail(name: CountedName): ListedName {
  return movedTo(name, name.tailStart);
}

function having(names: readonly CountedName[], others: readonly ListedName[], isAmong = true): readonly CountedName[] {
  const paths = new Set(others.map(({ path }) => path));
  return paths.size === 0 && isAmong ? [] : names.filter(({ path }) => paths.has(path) === isAmong);
}

/** The fast way to what `splitColumn` finds, where each family of a column is a sequence of plain numbers. */
function packedSequences(column: readonly ListedName[], settings: Settings): Sequence[] | undefined {
  if (!column.every(isAtPackedNumber)) return undefined;
  const families = column.map(({ family }) => family!);
  const tails = new Set(families.map(({ tail }) => withoutCompression(tail).toLowerCase()));
  const startAlike = families.every(({ values }) => values[0] === families[0]!.values[0]);
  if (tails.size < column.length || !startAlike || (column.length > 1 && isCameraName(column[0]!))) return undefined;
  const sequences = families.map(({ head, tail, width, values }, at): Sequence => {
    const [counter, pattern] = [numberCounter({ width, isMixed: false }), textPattern(head, tail)];
    return { firstPath: column[at]!.path, pattern, counter, values, ...stepOf(values, counter) };
  });
  return sequences.every(isOrderly) && !column.some((name) => mayBeDates(name, settings)) ? sequences : undefined;
}

function isAtPackedNumber({ family, start }: ListedName): boolean {
  return family !== undefined && start >= family.head.length;
}

function mayBeDates({ family, start }: ListedName, settings: Settings): boolean {
  const { values } = family!;
  // Within one hundred, a calendar with no year in front counts as numbers do.
  if (values.at(-1)! < 100_000 && Math.floor(values[0]! / 100) === Math.floor(values.at(-1)! / 100)) return false;
  const sample = sampleOf(values).map((value) => listedName(family!.pathOf(value), start));
  return splitByShape(sample, settings).some((own) => chooseDates(own, { ...settings, prefersDates: true }));
}
