import type { Path } from '@npaths/core/internal';
import type { Column, CountedName, Counter } from '../counters/counter.js';
import {
  adjacentShare,
  commonStep,
  findRoughStep,
  findStep,
  isDense,
  MIN_FOUND_STEP,
  sampleOf,
  sortedValues,
  type Values,
} from '../counters/values.js';
import type { ListedName } from '../list/names.js';
import { patternOf, type Pattern } from './pattern.js';

/** Names that differ in one counter. Whether their gaps are listed is decided later, in report/promises.ts. */
export interface Sequence {
  /** The path that it is sorted by. */
  readonly firstPath: Path;
  readonly pattern: Pattern;
  readonly counter: Counter;
  /** Empty if the whole sequence is missing. */
  readonly values: Values;
  readonly step: number;
  /** Ends that the names or the sibling sequences give. `--first` and `--last` overrule them. */
  readonly first?: bigint;
  readonly last?: bigint;
  /** Whether most members have words of their own after the counter. */
  readonly hasTitles?: boolean;
  /** Whether its gaps exist in only one of two likely readings. */
  readonly isGuess?: boolean;
  /** Whether the members keep their step only roughly. */
  readonly isRough?: boolean;
  /** Whether it counts other sequences, as seasons do. `--step` and a range of numbers are for those, and not for it. */
  readonly isOuter?: boolean;
  /** For an outer counter: the sequences that each of its positions should hold. */
  readonly contentsAt?: (position: bigint) => Sequence[];
}

/** Some names, sorted into sequences. */
export interface Split {
  readonly sequences: Sequence[];
  /** The names that are in no sequence, or in one so sparse that an earlier number may be their counter. */
  readonly free: readonly ListedName[];
}

const MIN_ID = 1e6;

/** `fillers` are other names that keep a position from being missing. Unfinished names alone are no sequence. */
export function sequenceOf(
  all: readonly CountedName[],
  column: Column,
  fillers: readonly CountedName[] = [],
): Sequence | undefined {
  const unfinished = all.filter(({ isUnfinished }) => isUnfinished);
  const names = unfinished.length > 0 ? all.filter(({ isUnfinished }) => !isUnfinished) : all;
  if (names.length === 0) return undefined;
  const counter = column.counterFor(names);
  const values = sortedValues(fillers.length > 0 ? names.concat(fillers.filter((one) => !one.isUnfinished)) : names);
  const lowest = names.reduce((one, other) => (other.position < one.position ? other : one));
  const highest = names.reduce((one, other) => (other.position > one.position ? other : one));
  const sample = sampleOf(names);
  const titles = new Set(sample.map(({ text, tailStart }) => text.slice(tailStart).replace(/[\d#]+|\.\w+$/g, '')));
  const { step, isRough } = column.step ? { step: column.step, isRough: false } : stepOf(values, counter);
  // An unfinished file near an end shows that a member was due there.
  const due = unfinished.map(({ position }) => BigInt(position)).sort((one, other) => Number(one - other));
  const [low, high, reach] = [BigInt(values[0]!), BigInt(values.at(-1)!), BigInt(step * (values.length + due.length))];
  return {
    firstPath: lowest.path,
    pattern: patternOf(sample.length === names.length ? names : [lowest, highest, ...sample], counter),
    counter,
    values,
    step,
    first: due.find((position) => position < low && position >= low - reach),
    last: due.findLast((position) => position > high && position <= high + reach),
    hasTitles: titles.size > Math.max(1, sample.length / 2),
    isGuess: column.isGuess,
    isRough,
  };
}

export function stepOf(values: Values, counter: Counter): Pick<Sequence, 'step' | 'isRough'> {
  const step = findStep(values, counter);
  const rough = step === 1 ? findRoughStep(values) : undefined;
  return { step: rough ?? step, isRough: rough !== undefined };
}

/** Positions that may or may not be missing from a sequence. */
export function possibleGap(sequence: Sequence, first: bigint, last: bigint): Sequence {
  return { ...sequence, values: [], first, last, isGuess: true, isOuter: true };
}

/** Whether most positions are there, or most members follow each other with no gap. */
export function isOrderly(sequence: Sequence): boolean {
  const { values } = sequence;
  return isDense(values, usualStep(sequence)) || adjacentShare(values, sequence.step) >= 2 / 3;
}

/** Long numbers that lie far apart, at no step. */
export function areIds({ values, step, counter }: Sequence): boolean {
  return counter.unit === 'number' && step === 1 && values[0]! >= MIN_ID && adjacentShare(values, 1) < 0.1;
}

/** A step of 2 to 4 is never taken, as it may be a failed render node, but it explains the gaps all the same. */
export function usualStep({ values, step }: Sequence): number {
  const narrow = step === 1 ? commonStep(values) : step;
  return narrow < MIN_FOUND_STEP ? narrow : step;
}

export function lowestOf({ first, values }: Sequence): bigint {
  return first ?? BigInt(values[0]!);
}

export function highestOf({ last, values }: Sequence): bigint {
  return last ?? BigInt(values.at(-1)!);
}

export function joinSplits(splits: readonly Split[]): Split {
  return { sequences: splits.flatMap(({ sequences }) => sequences), free: splits.flatMap(({ free }) => free) };
}
