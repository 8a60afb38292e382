import { nameStart, type Path } from '@npaths/core/internal/paths';
import type { Sequence } from '../../sequence/sequence.js';
import {
  areSizes,
  commonStride,
  countMissing,
  distancesOf,
  findStride,
  MANY_MEMBERS,
  MIN_FOUND_STRIDE,
} from '../../sequence/values.js';
import { isCameraSequence } from './camera.js';

/** How a run stands in its list. */
interface Context {
  /** Its share of the names in its folder, where those of other orderly runs are not counted. */
  readonly share: number;
  /** The size of the longest run that has the same text before its counter. */
  readonly longestAlike: number;
  readonly isAlone: boolean;
}

const MAX_MISSING_PER_MEMBER = 10;
const MAX_OUTLIERS = 4;
const FILE_TYPE = /\.[a-z][a-z\d]*$/i;

/** Sorts runs into those whose gaps are listed, and those that may count nothing. `loose` are the paths in no run. */
export function weigh(runs: readonly Sequence[], loose: readonly Path[]): Record<'believed' | 'doubted', Sequence[]> {
  const dirOf = (path: Path): Path => path.slice(0, nameStart(path));
  const sizes = runs.map((run) => (isDense(run) || isMostlyAdjacent(run) ? 0 : run.values.length));
  const [others, longest] = [new Map<Path, number>(), new Map<Path, number>()];
  for (const path of loose) others.set(dirOf(path), (others.get(dirOf(path)) ?? 0) + 1);
  runs.forEach(({ firstMember, pattern, values }, at) => {
    others.set(dirOf(firstMember), (others.get(dirOf(firstMember)) ?? 0) + sizes[at]!);
    longest.set(pattern.head, Math.max(values.length, longest.get(pattern.head) ?? 0));
  });
  const [believed, doubted]: [Sequence[], Sequence[]] = [[], []];
  runs.forEach((run, at) => {
    const share = run.values.length / (run.values.length + others.get(dirOf(run.firstMember))! - sizes[at]!);
    const context = { share, longestAlike: longest.get(run.pattern.head)!, isAlone: runs.length === 1 };
    const core = isDense(run) ? undefined : withoutOutliers(run);
    // In a list that holds nothing else, the far number may be the last frame of a render that has just begun.
    const choices =
      share < 1 && missingOf(run) > (isPadded(run) ? MAX_MISSING_PER_MEMBER : 1) * run.values.length
        ? [core, run]
        : [run, core];
    const choice = choices.find((one) => one && isSequence(one, context));
    (choice ? believed : doubted).push(choice ?? run);
  });
  return { believed, doubted };
}

/** The rule of evidence: the more that is missing, the more must show that the numbers count something. */
function isSequence(run: Sequence, { share, longestAlike, isAlone }: Context): boolean {
  const { values, pattern, counter } = run;
  const [present, missing] = [values.length, missingOf(run)];
  if (run.expected !== undefined || countMissing(values, 1) === 0) return true;
  if (!isPadded(run) && present < MANY_MEMBERS && pattern.tail === '' && FILE_TYPE.test(pattern.head)) return false;
  // With few gaps, 16, 32, 48 and 64 may as well keep a stride.
  if (areSizes(values, !isPadded(run) && missing * 2 > present)) return false;
  // A few previews beside a long run are optional, and so is a file that only some numbered folders have.
  const isInFolders = !isAlone && !counter.timeAt && pattern.tail.includes('/') && missing > 1;
  if ((longestAlike >= 4 * present || isInFolders) && missing * 2 >= present) return false;

  if (missing <= present)
    return (
      present >= MANY_MEMBERS || isPadded(run) || share >= 1 / 4 || (values[0]! <= 1 && missing === 1 && present > 2)
    );
  if (run.hasTitles || share < (isPadded(run) ? 1 / 4 : 2 / 3)) return false;
  const hadOutage = present >= MANY_MEMBERS && isMostlyAdjacent(run);
  if (!hadOutage && !counter.timeAt && /(?<!\.)\*/.test(pattern.tail)) return false;
  if (missing <= MAX_MISSING_PER_MEMBER * present) return true;
  return share >= 2 / 3 && (hadOutage || (present < MANY_MEMBERS && isAlone));
}

function isDense(run: Sequence): boolean {
  return missingOf(run) <= run.values.length;
}

/** A stride explains its gaps, but not in names with titles, where 10, 20 and 30 are priorities. */
function missingOf({ values, counter, hasTitles }: Sequence): number {
  if (hasTitles && !counter.timeAt) return countMissing(values, 1);
  const narrow = commonStride(values);
  const isKept = narrow < MIN_FOUND_STRIDE && countMissing(values, narrow) <= values.length;
  return countMissing(values, Math.max(findStride(values, counter), isKept ? narrow : 1));
}

/** Dates and letters have a fixed width too, and so have the numbers of cameras and of frames from `.1001.` on. */
function isPadded(run: Sequence): boolean {
  const { counter, pattern, values } = run;
  if (counter.unit !== 'number' || counter.write(1n) !== '1' || isCameraSequence(run)) return true;
  return pattern.head.endsWith('.') && pattern.tail.startsWith('.') && values[0]! >= 1000;
}

/** One outage leaves many missing, but few gaps. */
function isMostlyAdjacent({ values, counter }: Sequence): boolean {
  const stride = findStride(values, counter);
  const distances = distancesOf(values);
  return distances.filter((distance) => distance === stride).length * 3 >= distances.length * 2;
}

/** The run without a few members at one end, if those alone make it sparse. */
function withoutOutliers(run: Sequence): Sequence | undefined {
  const { values, counter, expected } = run;
  for (let count = 1; count <= Math.min(MAX_OUTLIERS, values.length / 4) && !expected; count++) {
    for (const [rest, outlier] of [
      [values.slice(0, -count), values.at(-count)],
      [values.slice(count), values[count - 1]],
    ] as const) {
      const note = `${counter.write(BigInt(outlier!))} is too far off to belong, so the gap up to it is not listed; --step 1 lists it`;
      const core = { ...run, values: rest, note };
      if (missingOf(core) * 2 <= rest.length) return core;
    }
  }
  return undefined;
}
