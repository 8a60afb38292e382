import { haveSameBytes } from '@npaths/core/content/compare.js';
import type { Problems } from '@npaths/core/paths/failure.js';
import { pathOf } from '@npaths/core/paths/name.js';
import { sortNaturally } from '@npaths/core/paths/natural-order.js';
import { groupBy } from '@npaths/core/system/collections.js';
import type { Watcher } from '@npaths/core/system/watcher.js';
import type { Entry } from '@npaths/core/template/context.js';
import type { Group } from '@npaths/core/template/group.js';
import { findCandidates, type Candidate } from './candidate.js';

// Comparing with one file after another is fastest while few are different, but is quadratic if many are.
const MAX_COMPARE_ROUNDS = 2;
const FILES_PER_TICK = 32;

export interface Wanted {
  /** Whether a group of this size is kept. */
  size(count: number): boolean;
  readonly key: boolean;
}

/** Sizes first, then a sample, then all. A file that cannot be read, or that changes, is a problem and in no group. */
export async function groupByContent(
  entries: readonly Entry[],
  wanted: Wanted,
  problems: Problems,
  watcher: Watcher,
): Promise<Group[]> {
  const candidates = findCandidates(entries, problems);
  let doneCount = 0;
  const sets: Candidate[][] = [];
  for (const sameSize of groupBy(candidates, ({ size }) => size).values()) {
    const bySample = sameSize.length === 1 ? [sameSize] : splitBy(sameSize, (file) => file.sample());
    for (const alike of bySample) {
      if (alike.length === 1) sets.push(alike);
      else for (const set of splitByBytes(alike)) sets.push(set);
      if ((doneCount += alike.length) % FILES_PER_TICK < alike.length) await watcher.tick(doneCount, candidates.length);
    }
  }
  const groups = sets.flatMap((set) => confirm(set, wanted));
  return sortNaturally(groups, ({ members }) => pathOf(members[0]!));
}

/** Checks for changes last of all, so that the answer holds at the moment it is given. */
function confirm(set: readonly Candidate[], wanted: Wanted): Group[] {
  const first = set[0]!;
  if (wanted.key && wanted.size(set.length)) first.digest();
  const members = set.filter((file) => file.isUnchanged());
  // The others were compared with the first, and so only with what may have been changing.
  if (members[0] !== first) return members.flatMap((file) => confirm([file], wanted));
  if (!wanted.size(members.length)) return [];
  const key = wanted.key ? first.digest() : '';
  return key === undefined ? [] : [{ key, members: members.map(({ entry }) => entry) }];
}

function splitBy(files: readonly Candidate[], keyOf: (file: Candidate) => string | number | undefined): Candidate[][] {
  const sets = groupBy(files, keyOf);
  sets.delete(undefined);
  return [...sets.values()];
}

function splitByBytes(files: Candidate[]): Candidate[][] {
  const sets: Candidate[][] = [];
  for (let round = 0; files.length > 1 && round < MAX_COMPARE_ROUNDS; round++) {
    const [first, ...others] = files as [Candidate, ...Candidate[]];
    const verdicts = first.read((fd) => others.map((other) => other.read((otherFd) => haveSameBytes(fd, otherFd))));
    if (verdicts) sets.push([first, ...others.filter((_, index) => verdicts[index] === true)]);
    files = others.filter((other, index) => other.isSound && verdicts?.[index] !== true);
  }
  return [...sets, ...(files.length === 1 ? [files] : splitBy(files, (file) => file.digest()))];
}
