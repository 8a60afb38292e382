import { mayBeSameCopy } from '@npaths/core/internal';
import type { ListedFile } from '../files/listed-file.js';
import { mergeNames } from '../files/same-file.js';
import { MAX_COMPARE_ROUNDS, splitBy, splitIntoAlike } from './alike.js';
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
