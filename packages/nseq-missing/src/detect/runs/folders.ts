import { MONTH_NAME } from '@npaths/kit/numbers';
import { nameStart, shown, withoutTrailingSlash, type Path } from '@npaths/core/internal/paths';
import { groupBy } from '@npaths/core/internal/system';
import { cursorsOf, withoutRepeats } from '../../list/listing.js';
import type { Result } from '../names/group.js';
import { missingIn, missingInAll } from '../names/choose.js';
import { cursorAt, nextStart } from '../../list/cursor.js';
import { sequencesOf } from '../names/outer.js';
import { readNames } from '../names/read.js';
import type { Reading } from '../names/run.js';
import type { Found, Sequence } from '../../sequence/sequence.js';
import type { Settings } from '../../settings.js';

// A folder with a year in its name, and those beneath it that only have a month or a day.
const DATED_FOLDERS = `(?<!\\d)(?:19|20)\\d\\d[^/]*/(?:(?:[a-z]+=|q)?(?:[-_ .\\d]|${MONTH_NAME})+/)*`;

/** Days that are filed by month or year, and times by day, are one sequence through their folders. */
export function joinDatedFolders(results: readonly Result[], settings: Settings): Result[] {
  const datedFolders = new RegExp(DATED_FOLDERS, 'gi');
  const datePart = new RegExp(`\\d+|${MONTH_NAME}`, 'gi');
  const keyOf = (result: Result): unknown => {
    const { dir, start, extension, isNumbered } = result.groups[0]!;
    const shape = isNumbered ? dir.replace(datedFolders, (folders) => folders.replace(datePart, '\0')) : dir;
    return shape === dir ? result : `${shape}\0${start}\0${extension}`;
  };
  return [...groupBy(results, keyOf).values()].flatMap(
    (apart) => (apart.length > 1 && joined(apart, settings)) || apart,
  );
}

function joined(apart: readonly Result[], settings: Settings): Result | undefined {
  const groups = apart.flatMap((result) => result.groups);
  const before = apart.flatMap((result) => result.sequences);
  const hasDatedNames = before.every(({ counter }) => counter.timeAt);
  // A name that starts with its number may finish the date of its folders, as in 2024/01/31.csv.
  if (!hasDatedNames && !/^(?:(?:day|hour)=)?$/.test(groups[0]!.start)) return undefined;
  const cursors = withoutRepeats(groups.flatMap(cursorsOf));
  const paths = cursors.map(({ path }) => path);
  for (const isNameOnly of hasDatedNames ? [true, false] : [false]) {
    const { runs, left } = isNameOnly ? readNames(cursors, settings) : readWholePaths(paths, settings);
    const own = runs.filter(({ inner }) => inner === undefined);
    const takesInName = own.every(
      ({ counter, members: [first] }) => counter.timeAt && first!.end > nameStart(first!.path),
    );
    // Folders that are far apart hold sequences of their own, such as numbered photos.
    const isContinuous = missingInAll(own) - missingInAll(before) <= paths.length;
    const sequences = takesInName && isContinuous ? sequencesOf(runs) : [];
    if (sequences.length > 0 && sequences.every(hasKnownFolders))
      return { groups, sequences, left: left.map(({ path }) => path) };
  }
  return undefined;
}

/** Whether the folder of a missing date follows from the date. That of a season such as 2016-2017 does not. */
function hasKnownFolders({ pattern, values }: Sequence): boolean {
  const path = pattern.pathAt(BigInt(values[0] ?? 0), '\0');
  return !path.slice(0, nameStart(path.slice(0, path.indexOf('\0')))).includes('*');
}

/**
 * Finds sequences whose counter is in the folders, among the paths that are in no sequence yet.
 * Folders that hold sequences of their own stay apart, with a note if the folders' numbers have a gap.
 */
export function findThroughFolders(results: readonly Result[], lone: ReadonlySet<Path>, settings: Settings): Found {
  const found: Found = { sequences: [], strays: [], notes: [] };
  const placed = results.flatMap((result) => {
    const group = result.groups[0]!;
    const at = result.groups.length === 1 ? nextStart(cursorAt(`${group.dir}x`).text, 0, settings) : -1;
    return at < 0 && !settings.layout
      ? []
      : { result, group, key: `${group.dir.slice(0, Math.max(0, at))}\0${group.start}` };
  });
  const inSequence = new Set<Path>();
  for (const alike of groupBy(placed, ({ key }) => key).values()) {
    if (alike.every(({ group }) => group.dir === alike[0]!.group.dir)) continue;
    if (alike.some(({ result }) => result.sequences.length > 0 || !result.left.every((path) => lone.has(path)))) {
      const folders = alike.map(({ group }) => withoutTrailingSlash(group.dir));
      found.notes.push(...describeSkippedFolders(folders, settings));
      continue;
    }
    for (const same of groupBy(alike, ({ group }) => group.extension).values()) {
      const { runs } = readWholePaths(
        same.flatMap(({ result }) => result.left),
        settings,
      );
      for (const sequence of sequencesOf(runs)) found.sequences.push(sequence);
      for (const { members } of runs) for (const { path } of members) inSequence.add(path);
    }
  }
  return { ...found, strays: [...lone].filter((path) => !inSequence.has(path)), notes: [...new Set(found.notes)] };
}

/** Looks for counters in the folders too. */
export function readWholePaths(paths: readonly Path[], settings: Settings): Reading {
  const cursors = [...new Set(paths)].map((path) => cursorAt(path, 0));
  return readNames(cursors, settings);
}

function describeSkippedFolders(folders: readonly Path[], settings: Settings): string[] {
  const { runs } = readWholePaths(folders, settings);
  const hasFewGaps = (one: Sequence): boolean => missingIn(one) > 0 && missingIn(one) < one.values.length;
  const gapped = sequencesOf(runs).find(hasFewGaps);
  if (gapped === undefined) return [];
  return [
    `the folders such as ${shown(gapped.firstMember)} have a gap of their own; give the folders as the list to see it`,
  ];
}
