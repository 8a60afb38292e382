import { pathOf, sortNaturally, type Problems } from '@npaths/core/internal/paths';
import type { Group } from '@npaths/core/internal/select';
import { groupBy, haveSameBytes, type Watcher } from '@npaths/core/internal/system';
import type { Entry } from '@npaths/core/internal/template';
import { findCandidates, type Candidate } from './candidate.js';

export interface Wanted {
  /** Whether a group of this size is kept. */
  size(count: number): boolean;
  readonly key: boolean;
  order(entries: Entry[]): Promise<Entry[]>;
}

// Comparing with one file after another is fastest while few are different, but is quadratic if many are.
const MAX_COMPARE_ROUNDS = 2;
const BYTES_PER_TICK = 32e6;

/** Sizes first, then a sample, then all. A file that cannot be read, or that changes, is a problem and in no group. */
export async function groupByContent(
  entries: readonly Entry[],
  wanted: Wanted,
  problems: Problems,
  watcher: Watcher,
): Promise<Group[]> {
  const alike = [...groupBy(findCandidates(entries, problems), ({ size }) => size).values()]
    .flatMap((sameSize) => (sameSize.length === 1 ? [sameSize] : splitBy(sameSize, (file) => file.sample())))
    .filter(({ length }) => length > 1 || wanted.size(1));
  const bytesOf = (files: readonly Candidate[]): number => (files.length > 1 ? files.length * files[0]!.size : 0);
  const totalBytes = alike.reduce((sum, files) => sum + bytesOf(files), 0);
  const sets: Candidate[][] = [];
  let doneBytes = 0;
  for (const files of alike) {
    for (const set of splitByBytes(files)) sets.push(set);
    if ((doneBytes += bytesOf(files)) % BYTES_PER_TICK < bytesOf(files)) await watcher.tick(doneBytes, totalBytes);
  }
  return inOrder(
    sets.flatMap((set) => confirm(set, wanted)),
    entries,
    wanted,
  );
}

function splitBy(files: readonly Candidate[], keyOf: (file: Candidate) => string | number | undefined): Candidate[][] {
  const sets = groupBy(files, keyOf);
  sets.delete(undefined);
  return [...sets.values()];
}

function splitByBytes(files: Candidate[]): Candidate[][] {
  const sets: Candidate[][] = [];
  for (let round = 0; files.length > 1 && round < MAX_COMPARE_ROUNDS; round++) {
    const first = files[0]!;
    const others = files.slice(1);
    const verdicts = first.read((fd) => others.map((other) => other.read((otherFd) => haveSameBytes(fd, otherFd))));
    if (verdicts) sets.push([first].concat(others.filter((_, index) => verdicts[index] === true)));
    files = others.filter((other, index) => other.isSound && verdicts?.[index] !== true);
  }
  if (files.length === 0) return sets;
  return sets.concat(files.length === 1 ? [files] : splitBy(files, (file) => file.digest()));
}

interface CopySet {
  readonly key: string;
  readonly files: readonly Candidate[];
}

/** Checks for changes last of all, so that the answer holds at the moment it is given. */
function confirm(set: readonly Candidate[], wanted: Wanted): CopySet[] {
  const first = set[0]!;
  if (wanted.key && wanted.size(set.length)) first.digest();
  const files = set.filter((file) => file.isUnchanged());
  // The others were compared with the first, and so only with what may have been changing.
  if (files[0] !== first) return files.flatMap((file) => confirm([file], wanted));
  if (!wanted.size(files.length)) return [];
  const key = wanted.key ? first.digest() : '';
  return key === undefined ? [] : [{ key, files }];
}

/** Only what is left gets sorted. A file with several names goes by the first of them. */
async function inOrder(sets: readonly CopySet[], listed: readonly Entry[], wanted: Wanted): Promise<Group[]> {
  const homes = new Map<Entry, { file: Candidate; group: Group }>();
  const groups = sets.map(({ key, files }) => {
    const group: Group = { key, members: [] };
    for (const file of files) for (const entry of file.entries) homes.set(entry, { file, group });
    return group;
  });
  const placed = new Set<Candidate>();
  for (const entry of await wanted.order(listed.filter((one) => homes.has(one)))) {
    const { file, group } = homes.get(entry)!;
    if (placed.size < placed.add(file).size) group.members.push(entry);
  }
  return sortNaturally(groups, ({ members }) => pathOf(members[0]!));
}
