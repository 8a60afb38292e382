import { groupBy, isSurelySameFile, mayBeSameCopy } from '@npaths/core/internal';
import type { ListedFile } from '../files/listed-file.js';
import { mergeNames } from '../files/same-file.js';
import type { FileReader } from './file-reader.js';

export interface Wanted {
  /** Whether a set of this size is kept. */
  size(count: number): boolean;
  /** Whether the first file of each set needs its `digest`. */
  readonly digest: boolean;
}

/** The sets of files that have the same key and bytes. A file that cannot be read, or that changes, is in none. */
export async function findDuplicates(
  files: readonly ListedFile[],
  wanted: Wanted,
  reader: FileReader,
): Promise<ListedFile[][]> {
  const alike = await splitIntoAlike(files, ({ length }) => length > 1, reader);
  const sets = await splitByBytes(wanted.size(1) ? alike : alike.filter(({ length }) => length > 1), reader);
  return confirm(mergeNames(sets, mayBeSameCopy), wanted, reader);
}

async function splitByBytes(alike: ListedFile[][], reader: FileReader): Promise<ListedFile[][]> {
  const sets: ListedFile[][] = [];
  const withoutSettled = (all: ListedFile[][]): ListedFile[][] => {
    for (const set of all) if (set.length === 1) sets.push(set);
    return all.filter(({ length }) => length > 1);
  };
  let unsettled = withoutSettled(alike);
  for (let round = 0; round < MAX_COMPARE_ROUNDS; round++) {
    const equal = await reader.findEqual(
      unsettled.flatMap((set) => set.slice(1).map((file) => ({ file, model: set[0]! }))),
    );
    unsettled = withoutSettled(
      unsettled.map((set) => {
        const first = set[0]!;
        const isCopy = (file: ListedFile): boolean => first.isSound && (file === first || equal.has(file));
        if (first.isSound) sets.push(set.filter(isCopy));
        return set.filter((file) => file.isSound && !isCopy(file));
      }),
    );
  }
  await reader.digest(unsettled.flat());
  return sets.concat(unsettled.flatMap((set) => splitBy(set, ({ digest }) => digest)));
}

async function confirm(sets: ListedFile[][], wanted: Wanted, reader: FileReader): Promise<ListedFile[][]> {
  const isWanted = ({ length }: ListedFile[]): boolean => wanted.size(length);
  if (wanted.digest) await reader.digest(sets.filter(isWanted).map((set) => set[0]!));
  await reader.checkUnchanged(sets.flat());
  const intact: ListedFile[][] = [];
  const reduced: ListedFile[][] = [];
  for (const set of sets) {
    const sound = set.filter(({ isSound }) => isSound);
    if (sound.length === set.length) intact.push(set);
    else if (set[0]!.isSound) reduced.push(sound);
    // The others were compared only with the first, which may have been changing.
    else for (const file of sound) reduced.push([file]);
  }
  return intact.filter(isWanted).concat(reduced.length === 0 ? [] : await confirm(reduced, wanted, reader));
}

interface Search {
  readonly files: ListedFile[];
  readonly candidates: ListedFile[];
}

/** For each file that has one, a file of `reference` with the same key and bytes. No file may be in both lists. */
export async function findCopies(
  files: readonly ListedFile[],
  reference: readonly ListedFile[],
  reader: FileReader,
): Promise<Map<ListedFile, ListedFile>> {
  const inReference = new Set(reference);
  const toSearch = (set: readonly ListedFile[]): Search => ({
    files: set.filter((file) => !inReference.has(file)),
    candidates: set.filter((file) => inReference.has(file)),
  });
  const alike = await splitIntoAlike(files.concat(reference), (set) => isOpen(toSearch(set)), reader);
  const copies = new Map<ListedFile, ListedFile>();

  let searches = alike.map(toSearch).filter(isOpen);
  for (let round = 0; round < MAX_COMPARE_ROUNDS; round++) {
    const pairs = searches.flatMap((search) => search.files.map((file) => ({ file, model: search.candidates[0]! })));
    const equal = await reader.findEqual(pairs);
    for (const { file, model } of pairs) if (equal.has(file)) copies.set(file, model);
    searches = searches
      .map((search) => ({
        files: search.files.filter((file) => file.isSound && !equal.has(file)),
        candidates: search.candidates.slice(1),
      }))
      .filter(isOpen);
  }

  await reader.digest(searches.flatMap((search) => search.files.concat(search.candidates)));
  for (const search of searches) {
    const byDigest = new Map(search.candidates.map((candidate) => [candidate.digest, candidate]));
    byDigest.delete(undefined);
    for (const file of search.files) if (byDigest.has(file.digest)) copies.set(file, byDigest.get(file.digest)!);
  }
  return copies;
}

function isOpen({ files, candidates }: Search): boolean {
  return files.length > 0 && candidates.length > 0;
}

// Comparing with one file after another is fastest while few differ, but quadratic if many do. Hashing takes over.
const MAX_COMPARE_ROUNDS = 2;

/**
 * Splits files into sets that may have the same bytes: by key and size, and then by a sample. Only a set that
 * `needsReading` is sampled. Each file is in one set, or has `sameAs` or an error.
 */
async function splitIntoAlike(
  files: readonly ListedFile[],
  needsReading: (set: readonly ListedFile[]) => boolean,
  reader: FileReader,
): Promise<ListedFile[][]> {
  const bySize = splitBy(files, ({ key, size }) => (key === undefined ? size : `${size} ${key}`));
  const sets = mergeNames(bySize, isSurelySameFile);
  const unsettled = new Set(sets.filter(needsReading));
  await reader.sample([...unsettled].flat());
  return sets.flatMap((set) => (unsettled.has(set) ? splitBy(set, ({ sample }) => sample) : [set]));
}

/** Files that have no value are left out. */
function splitBy(files: readonly ListedFile[], valueOf: (file: ListedFile) => unknown): ListedFile[][] {
  const sets = groupBy(files, valueOf);
  sets.delete(undefined);
  return [...sets.values()];
}
