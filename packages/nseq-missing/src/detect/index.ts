// Finds the sequences of a list: names/ sorts names into runs with the help of readers/, and runs/ joins and judges those.
import { splitPath, type Path } from '@npaths/core/internal/paths';
import type { Listing } from '../list/listing.js';
import type { Found, Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';
import { weigh } from './runs/evidence.js';
import { joinExtensions } from './runs/extensions.js';
import { findThroughFolders, joinDatedFolders, readWholePaths } from './runs/folders.js';
import { readGroup } from './names/group.js';
import { loneSequence } from './names/lone.js';
import { sequencesOf } from './names/outer.js';
import { withRollover } from './runs/camera.js';
import { withFirstEpisodes, withKnownEnds, withMates } from './runs/known-ends.js';
import { takeLetters } from './readers/letters.js';
import { unpack } from './runs/packed.js';

/** Sorts a list into sequences: first within each folder and extension, then across extensions, then across folders. */
export function findSequences(listing: Listing): Found {
  const { settings } = listing;
  if (settings.layout?.format.includes('/'))
    return { sequences: sequencesOf(readWholePaths(listing.paths(), settings).runs), strays: [], notes: [] };
  const { lettered, rest } = takeLetters(listing);
  const inFolders = rest.groups.map((group) => readGroup(group, settings));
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
  const { sequences, strays: loose, notes } = findThroughFolders(results, lone, settings);

  const all = [...lettered, ...completed.filter((one) => !isLone(one)), ...sequences];
  const numbered = loose.filter((path) => singles.has(path));
  if (all.length === 0 && numbered.length === 1)
    return { sequences: [singles.get(numbered[0]!)!], strays: [], notes: [] };
  const strays = numbered.filter((path) => !/^[^\d]*\.[a-z]+\d+$/i.test(splitPath(path).name));
  if (settings.isDescribed) return { sequences: all, strays, notes };
  const { believed, doubted } = weigh(all.flatMap(unpack), loose.concat(rest.unnumbered));
  return { sequences: believed, doubted, strays, notes };
}

/** Adds what is known of cameras, archives, shards, reads and episodes. */
function complete(sequences: readonly Sequence[], { step }: Settings): Sequence[] {
  const joined = joinExtensions(sequences).map((one) => (step?.count === 1 ? one : withRollover(one)));
  return withFirstEpisodes(withMates(joined.map(withKnownEnds)));
}
