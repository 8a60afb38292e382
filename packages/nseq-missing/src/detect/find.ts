import { plural, shown, splitPath, type Disk, type Path } from '@npaths/core/internal/paths';
import { joinExtensions } from './extensions.js';
import type { Families } from '../list/families.js';
import { findInWholePaths, findThroughFolders, joinDatedFolders } from './folders.js';
import { groupNames, readGroup } from '../list/groups.js';
import { loneSequence } from './names/lone.js';
import { withRollover } from './readers/camera.js';
import { withFirstEpisodes, withKnownEnds, withMates } from './readers/known-ends.js';
import { findLetterSequences, mayStartLetters } from './readers/letters.js';
import type { Found, Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';
import { isSequence } from './evidence.js';

/** Sorts a list into sequences: first within each folder and extension, then across extensions, then across folders. */
export function findSequences(list: Families, disk: Disk, settings: Settings): Found {
  if (settings.layout?.format.includes('/')) return findInWholePaths(list, settings);
  const { lettered, families, others } = takeLetters(list, settings);
  const inFolders = groupNames(families, others, disk, settings).map((group) => readGroup(group, settings));
  const results = settings.isPlain || inFolders.length < 2 ? inFolders : joinDatedFolders(inFolders, settings);
  const read = results.flatMap((result) => result.sequences);

  const heads = new Set(read.map(({ pattern }) => pattern.head));
  const singles = new Map<Path, Sequence>();
  const lone = new Set<Path>();
  for (const { groups, left } of results) {
    for (const path of left) {
      const single = groups[0]!.isNumbered ? loneSequence(path, heads, settings) : undefined;
      if (single) singles.set(path, single);
      else lone.add(path);
    }
  }
  const candidates = [...read, ...singles.values()];
  const completed = settings.isPlain ? candidates : complete(candidates, settings);
  const isLone = (one: Sequence): boolean => singles.get(one.firstMember) === one;
  for (const one of completed) if (isLone(one)) lone.add(one.firstMember);
  const throughFolders = findThroughFolders(results, lone, settings);

  const all = [...lettered, ...completed.filter((one) => !isLone(one)), ...throughFolders.sequences];
  const strays = throughFolders.strays.filter((path) => singles.has(path));
  if (all.length === 0 && strays.length === 1) return { sequences: [singles.get(strays[0]!)!], strays: [], notes: [] };
  const sparse = new Set(settings.isDescribed ? [] : all.filter((one) => !isSequence(one, all.length === 1)));
  return {
    sequences: all.filter((one) => !sparse.has(one)),
    strays: strays.filter((path) => !/^[^\d]*\.[a-z]+\d+$/i.test(splitPath(path).name)),
    notes: [...throughFolders.notes, ...describeSparse([...sparse])],
  };
}

/** Adds what is known of cameras, archives, shards, reads and episodes. */
function complete(sequences: readonly Sequence[], { step }: Settings): Sequence[] {
  const joined = joinExtensions(sequences).map((one) => (step?.count === 1 ? one : withRollover(one)));
  return withFirstEpisodes(withMates(joined.map(withKnownEnds)));
}

function takeLetters(
  list: Families,
  { isPlain, isDatesOnly }: Settings,
): Pick<Families, 'others'> & { lettered: Sequence[]; families: Families['all'] } {
  const { all, others } = list;
  const isPossible = others.some(mayStartLetters) || all.some(({ tail }) => mayStartLetters(tail));
  if (isPlain || isDatesOnly || !isPossible) return { lettered: [], families: all, others };
  const { sequences, members } = findLetterSequences([...others, ...all.flatMap((family) => family.paths())]);
  return {
    lettered: sequences,
    families: all.filter((family) => !family.paths().every((path) => members.has(path))),
    others: others.filter((path) => !members.has(path)),
  };
}

function describeSparse(sequences: readonly Sequence[]): string[] {
  if (sequences.length === 0) return [];
  const count = sequences.reduce((sum, { values }) => sum + values.length, 0);
  return [
    `${plural(count, 'name')} such as ${shown(sequences[0]!.firstMember)} are too far apart for a sequence and went unchecked; --step 1 checks them`,
  ];
}
