import type { ListedFile } from '../files/listed-file.js';
import { MAX_COMPARE_ROUNDS, splitIntoAlike } from './alike.js';
import type { FileReader } from './file-reader.js';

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
