// Tells a list whose order somebody chose, as a playlist or `ls -t`, from one that a glob, ls or find has made.
import {
  asLatin1,
  extensionStart,
  getOrAdd,
  groupBy,
  isSpecialName,
  nameStart,
  NpathsError,
  once,
  pathOf,
  readNamesAsStored,
  shown,
  sortNaturally,
  splitPath,
  statIfExists,
  tryOr,
  type Path,
} from '@npaths/core/internal';
import type { Entry } from '../template/context.js';

type Sort = (entries: Entry[]) => Entry[];
type IsInOrder = (one: Path, other: Path) => boolean;

// GNU find takes a folder of more names than this in the order of their inode numbers.
const FIND_SORTS_FROM = 10_000;
export const FEW_NAMES = 5;
const SAMPLED_INODES = 1000;
// The shell numbers the pipes of <(...) downwards.
const SUBSTITUTED_PIPE = /^\/(?:dev|proc\/self)\/fd\/$/;

const naturally: Sort = (entries) => sortNaturally(entries, pathOf);

/** The `chosen` entries in the order of the list or, if it has none of its own, in natural order. */
export function inGivenOrder(
  listed: readonly Entry[],
  chosen: Entry[],
  isPiped: boolean,
  sort: Sort = naturally,
): Entry[] {
  const hasNoOrder = (entries: readonly Entry[]): boolean =>
    isByName(entries.map(pathOf)) || (isPiped ? isAsFoldersList(entries) : isByExtension(entries));
  if (listed.some(({ top }) => top !== undefined) || hasNoOrder(listed)) return sort(chosen);

  // As from `find b a` or `b/* a/*`: only the order of those folders was chosen.
  const start = commonFolderLength(listed);
  const topOf = (entry: Entry): Path => pathOf(entry).slice(start).split('/', 1)[0]!;
  const tops = runsOf(listed, topOf);
  if (tops?.every(hasNoOrder) && tops.every((entries) => entries.some(({ dir }) => dir.length > start)))
    return [...groupBy(chosen, topOf).values()].flatMap((entries) => sort(entries));
  return withNumbersInOrder(chosen, isPiped, sort);
}

/** Keeps the order, but for names that differ only in their numbers and come as a glob gives them: `c1 c10 c2`. */
export function withNumbersInOrder(entries: readonly Entry[], isPiped: boolean, sort: Sort = naturally): Entry[] {
  const ordered = [...entries];
  const shapeOf = (index: number): string | number =>
    SUBSTITUTED_PIPE.test(entries[index]!.dir) ? index : pathOf(entries[index]!).replace(/\d+/g, '\0');
  for (const positions of groupBy(entries.keys(), shapeOf).values()) {
    const members = positions.map((index) => entries[index]!);
    const paths = members.map(pathOf);
    if (members.length < 2) continue;
    if (isByName(paths)) sort(members).forEach((entry, rank) => (ordered[positions[rank]!] = entry));
    // The order may be chosen (`ls -t`) or random (fd on several threads), and the two look alike.
    else if (isPiped && !isByName(paths.toReversed()))
      throw new NpathsError(
        `the order matters here, and the list has numbered names out of order: ${paths.slice(0, 3).map(shown).join(', ')}\n` +
          '  Give --sort none to keep the order of the list, or --sort natural to go by the numbers.',
      );
  }
  return ordered;
}

/** For a job in which the order decides what is deleted, or which name a file gets. Each group is in the order of the list. */
export function refuseUnlessByName(
  listed: readonly Entry[],
  groups: readonly (readonly Entry[])[],
  option: string,
): void {
  const given = (entries: readonly Entry[]): Path[] => entries.filter(({ top }) => top === undefined).map(pathOf);
  if (isByName(given(listed)) || groups.every((members) => isInNaturalOrder(given(members)))) return;
  throw new NpathsError(
    `${option} depends on the order, and the list is not in the order of its names\n` +
      '  Give --sort none to keep the order of the list, or another order, such as --sort natural or --sort mtime.',
  );
}

/** Whether the paths are sorted as some shell or `ls` sorts them, in some locale. */
export function isByName(paths: readonly Path[]): boolean {
  const holds = (isInOrder: IsInOrder): boolean =>
    paths.every((path, at) => at === 0 || isInOrder(paths[at - 1]!, path));
  return (
    holds((one, other) => asLatin1(one) <= asLatin1(other)) ||
    isInNaturalOrder(paths) ||
    holds((one, other) => one.toUpperCase() <= other.toUpperCase()) ||
    localeOrders().some(holds)
  );
}

function isInNaturalOrder(paths: readonly Path[]): boolean {
  const isSorted = (some: readonly Path[]): boolean =>
    sortNaturally(some, String).every((path, at) => path === some[at]);
  // A list that is not sorted mostly shows that in its first few paths.
  return isSorted(paths.slice(0, 100)) && isSorted(paths);
}

/** Some C libraries ignore punctuation, and the others disagree on its order. */
const localeOrders = once((): IsInOrder[] => {
  const punctuation = new RegExp('[^\\p{L}\\p{M}\\p{N}]', 'gu');
  return [undefined, 'en'].flatMap((locale) =>
    [false, true].flatMap((numeric): IsInOrder[] => {
      const collator = new Intl.Collator(locale, { sensitivity: 'base', numeric });
      const isInOrder = (one: Path, other: Path, filler: string): boolean =>
        collator.compare(one.replace(punctuation, filler), other.replace(punctuation, filler)) <= 0;
      return [
        (one, other) => isInOrder(one, other, ''),
        (one, other) => {
          let end = 0;
          while (end < one.length && one[end]!.toLowerCase() === other[end]?.toLowerCase()) end++;
          const differ = one.charAt(end) + other.charAt(end);
          return differ.match(punctuation)?.length === 2 || isInOrder(one, other, ' ');
        },
      ];
    }),
  );
});

/** As from `*.png *.jpg`. */
function isByExtension(entries: readonly Entry[]): boolean {
  const runs = runsOf(entries, ({ name }) => name.slice(extensionStart(name)));
  return runs?.every((run) => isByName(run.map(pathOf))) ?? false;
}

/** As from find: each folder is entered once, and its names come as it lists them. */
function isAsFoldersList(entries: readonly Entry[]): boolean {
  // A few names often have that order by chance, and find would have put a folder before each.
  if (entries.length < FEW_NAMES && entries.every(({ dir }) => dir === '')) return false;
  const [files, subfolders] = [new Map<Path, Path[]>(), new Map<Path, Path[]>()];
  const entered = new Set<Path>();
  let last = '';
  for (const { dir, name } of entries) {
    for (let end = dir === last ? -1 : dir.indexOf('/'); end !== -1; end = dir.indexOf('/', end + 1)) {
      const folder = dir.slice(0, end + 1);
      if (last.startsWith(folder)) continue;
      if (entered.has(folder)) return false;
      entered.add(folder);
      const place = splitPath(folder);
      if (!isSpecialName(place.name)) getOrAdd(subfolders, place.dir, () => []).push(place.name);
    }
    getOrAdd(files, (last = dir), () => []).push(name);
  }
  return [...files, ...subfolders].every(
    ([dir, names]) => names.length < 2 || isAsListed(dir, names) || isByName(names),
  );
}

function isAsListed(dir: Path, names: readonly Path[]): boolean {
  const stored = tryOr(() => readNamesAsStored(dir || '.'), []);
  if (stored.reduce((next, name) => next + Number(name === names[next]), 0) === names.length) return true;
  if (stored.length <= FIND_SORTS_FROM) return false;
  const inodes = names.slice(0, SAMPLED_INODES).map((name) => statIfExists(dir + name)?.ino ?? -1n);
  return inodes.every((inode, at) => inode >= (inodes[at - 1] ?? 0n));
}

/** The entries of each key, if those stand together in the list. */
function runsOf(entries: readonly Entry[], keyOf: (entry: Entry) => string): Entry[][] | undefined {
  const runs = [...groupBy(entries, keyOf).values()];
  return runs.flat().every((entry, at) => entry === entries[at]) ? runs : undefined;
}

export function commonFolderLength(entries: readonly Entry[]): number {
  let common = entries[0]!.dir;
  for (const { dir } of entries)
    while (!dir.startsWith(common)) common = common.slice(0, nameStart(common.slice(0, -1)));
  return common.length;
}
