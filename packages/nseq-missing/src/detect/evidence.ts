import { missingIn } from './names/choose.js';
import type { Sequence } from '../sequence/sequence.js';
import { distancesOf } from '../sequence/values.js';

const MIN_MEMBERS = 5;
const MAX_MISSING_PER_MEMBER = 10;
const MAX_MISSING_PER_FEW = 50;
const MIN_SIZE = 8;
const MAX_SIZES = 30;
// An iPhone keeps the edit of IMG_0007 as IMG_E0007.
const EDITED_PHOTO = /IMG_E$/;
const TYPE_WITH_DIGITS = /\.[a-z][a-z\d]*$/i;

/** Whether numbers count anything. IDs, sizes and the dates of occasional posts do not, and would have thousands of gaps. */
export function isSequence(sequence: Sequence, isAlone: boolean): boolean {
  const { values, counter, expected, hasTitles } = sequence;
  if (expected !== undefined || values.length < 2) return true;
  const missingPerMember = missingIn(sequence) / values.length;
  if (isSizes(sequence) && (!isAlone || values.length > 2)) return false;
  // A file that only some of the numbered folders have is optional.
  if (!isAlone && sequence.pattern.tail.includes('/') && missingIn(sequence) > 1)
    return missingPerMember <= (counter.timeAt ? 1 : 0.5);
  if (missingPerMember < 1) return true;
  if (isFileTypes(sequence) || EDITED_PHOTO.test(sequence.pattern.head)) return false;
  const distances = distancesOf(values);
  if (distances.filter((distance) => distance === 1).length * 2 >= distances.length) return true;
  if (values.length < MIN_MEMBERS) return (isAlone && !hasTitles) || missingPerMember < MAX_MISSING_PER_FEW;
  return missingPerMember < (hasTitles && counter.timeAt ? 1 : MAX_MISSING_PER_MEMBER);
}

/** Icons of 16x16 and 48x48, or words of 32 and 64 bits. */
function isSizes({ pattern, counter, values }: Sequence): boolean {
  if (counter.unit !== 'number' || values[0]! < MIN_SIZE || values.length > MAX_SIZES) return false;
  const isSquare = /^x[\d*]/.test(pattern.tail) && !distancesOf(values).includes(1);
  return isSquare || [...values].every((value) => Number.isInteger(Math.log2(Number(value))));
}

/** `.f77` and `.f90`, or `.sha256` and `.sha512`. Volumes have a leading zero. */
function isFileTypes({ pattern, counter, values }: Sequence): boolean {
  return pattern.tail === '' && TYPE_WITH_DIGITS.test(pattern.head) && !/^0/.test(counter.write(BigInt(values[0]!)));
}
