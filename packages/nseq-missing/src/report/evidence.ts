// Not every number counts something: md2.h and md4.h do not mean that md3.h is lost.
import { nameStart, type Path } from '@npaths/core/internal';
import {
  adjacentShare,
  countMissing,
  greatestDivisor,
  isDense,
  MANY_MEMBERS,
  sampleOf,
  shareOf,
} from '../counters/values.js';
import { isCameraSequence } from '../sequences/carries.js';
import { areIds, isOrderly, usualStep, type Sequence } from '../sequences/sequence.js';

/** The other names in a sequence's folder. */
export interface Surroundings {
  /** Its share of the folder. The members of other orderly sequences are not counted. */
  readonly share: number;
  /** Whether it is a few files beside a longer sequence with the same counter, as previews are. */
  readonly isExtra: boolean;
  readonly isOnlySequence: boolean;
}

export const MAX_MISSING_PER_MEMBER = 10;
const HALF_CHAPTER = /^\.\d/;
const BEFORE_SIZE = /(?:icon|logo|thumb|size)[^/]*$|icons?\/$/i;
const AFTER_SIZE = /^(?:x[\d*]|(?:px?|dpi?|kbps|k|bits?)(?![a-z]))/i;

export function surroundingsIn(all: readonly Sequence[], sizes: ReadonlyMap<Path, number>): Surroundings[] {
  const folderOf = ({ pattern: { head } }: Sequence): Path => head.slice(0, nameStart(head));
  const counts = all.map((one) => (one.isOuter || countsFolders(one) ? 0 : one.values.length));
  const [others, longest] = [new Map(sizes), new Map<Path, number>()];
  all.forEach((one, at) => {
    if (isOrderly(one)) others.set(folderOf(one), (others.get(folderOf(one)) ?? 0) - counts[at]!);
    longest.set(one.pattern.head, Math.max(one.values.length, longest.get(one.pattern.head) ?? 0));
  });
  return all.map((one, at) => {
    const { values, pattern } = one;
    const otherCount = Math.max(0, (others.get(folderOf(one)) ?? 0) - (isOrderly(one) ? 0 : counts[at]!));
    const limit = HALF_CHAPTER.test(pattern.tail) ? 1 : countsFolders(one) ? 2 / 3 : 1 / 4;
    const isExtra = values.length < limit * longest.get(pattern.head)!;
    return { share: values.length / (values.length + otherCount), isExtra, isOnlySequence: all.length === 1 };
  });
}

/** The more is missing, the more must show that the numbers count something. */
export function isBelieved(sequence: Sequence, { share, isExtra, isOnlySequence }: Surroundings): boolean {
  const { values, pattern, first, last, isGuess, isRough } = sequence;
  if (isGuess || isRough || (first ?? last) !== undefined) return !isGuess && !isRough;
  const [present, missing] = [values.length, countMissing(values, usualStep(sequence))];
  const [isPadded, isLong, isFromOne] = [hasFixedWidth(sequence), present >= MANY_MEMBERS, values[0]! <= 1];
  if (isExtra && (missing * 2 >= present || countsFolders(sequence))) return false;
  // .h264 and .h266 are formats.
  if (!isPadded && !isLong && !isFromOne && /\.[a-z]+$/i.test(pattern.head) && pattern.tail === '') return false;
  if (missing <= present) return isPadded || isLong || share >= 1 / 4 || (isFromOne && missing === 1 && present > 2);
  if (sequence.hasTitles || share < (isPadded ? 1 / 4 : 2 / 3)) return false;
  if (isLong && isOrderly(sequence)) return true;
  return (
    !mayBeLabels(sequence) &&
    (missing <= MAX_MISSING_PER_MEMBER * present || (!isLong && isOnlySequence && share >= 2 / 3))
  );
}

/** Whether the numbers plainly count nothing. A complete sequence that has lost a few members must never fit this. */
export function countsNothing(sequence: Sequence, surroundings: Surroundings): boolean {
  const { values, pattern, step, isOuter, hasTitles } = sequence;
  const { isExtra } = surroundings;
  if (values.length < 2 || countMissing(values, 1) === 0) return false;
  if (areSizes(sequence) || (isExtra && HALF_CHAPTER.test(pattern.tail))) return true;
  // A file that few of the folders have, and several lack, is optional.
  if (isExtra && countsFolders(sequence) && countMissing(values, step) >= Math.max(2, values.length / 2)) return true;
  // In rar3 and rar5, the number is part of a word.
  const isInWord = /[a-z]{2}$/i.test(pattern.head) && !hasFixedWidth(sequence) && !countsFolders(sequence);
  if (isOuter && isInWord && values.length === 2 && values[0]! > 1) return true;
  if (isOrderly(sequence) || adjacentShare(values, step) >= 1 / 3) return false;
  // An iPhone keeps the edit of IMG_0007 as IMG_E0007.
  if (pattern.head.endsWith('IMG_E')) return true;
  if (isBelieved(sequence, surroundings)) return false;
  // Shots 10, 20 and 30 have no gap, but 10, 20 and 40 may have one.
  const divisor = sampleOf<number | bigint>(values).map(Number).reduce(greatestDivisor);
  if (divisor % 5 === 0 && countMissing(values, divisor) <= 1) return countMissing(values, divisor) === 0;
  const isScattered = countMissing(values, step) > MAX_MISSING_PER_MEMBER * values.length;
  return isExtra || (isScattered && (hasTitles === true || mayBeLabels(sequence) || areIds(sequence)));
}

/** Icon sizes, resolutions and word lengths: the names say so, or most are powers of two, times 1, 3 or 9. */
function areSizes(sequence: Sequence): boolean {
  const { values, pattern, step, isRough } = sequence;
  if (hasFixedWidth(sequence) || values[0]! < 8 || isDense(values, 1) || adjacentShare(values, 1) > 1 / 4) return false;
  // 16, 32, 48, 64 and 96 may as well keep a step.
  const keepsStep = step > 1 && !isRough && countMissing(values, step) * 2 <= values.length;
  if (AFTER_SIZE.test(pattern.tail) || BEFORE_SIZE.test(pattern.head)) return !keepsStep || step % 8 === 0;
  const numbers = sampleOf<number | bigint>(values).map(Number);
  const share = shareOf(numbers, (value) => [1, 3, 9].some((odd) => Number.isInteger(Math.log2(value / odd))));
  return !keepsStep && share > 1 / 2 && values.at(-1)! >= 2 * Number(values[0]);
}

/** Whether the number may only name something: a folder, a set of files, or a file that has an ID after it too. */
function mayBeLabels(sequence: Sequence): boolean {
  const { isOuter, counter, pattern } = sequence;
  return isOuter === true || countsFolders(sequence) || (!counter.timeAt && /(?<!\.)\*/.test(pattern.tail));
}

function countsFolders({ pattern }: Sequence): boolean {
  return pattern.tail.includes('/');
}

/** Dates and letters have a fixed width too, and so have the numbers of cameras and of frames from `.1001.` on. */
function hasFixedWidth(sequence: Sequence): boolean {
  const { counter, pattern, values } = sequence;
  if (counter.unit !== 'number' || counter.write(1n) !== '1' || isCameraSequence(sequence)) return true;
  return pattern.head.endsWith('.') && pattern.tail.startsWith('.') && values[0]! >= 1000;
}
