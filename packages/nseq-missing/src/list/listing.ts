import {
  checkMemorySoFar,
  getOrAdd,
  groupBy,
  isAppleDouble,
  isDigit,
  literalPattern,
  nameStart,
  splitPath,
  type Disk,
  type Path,
} from '@npaths/core/internal';
import { lastNumber, MONTH_NAME } from '@npaths/kit/numbers';
import { Family } from './family.js';
import { finishedPath, listedName, withoutCompression, type ListedName } from './names.js';

const MAX_FAMILIES_PER_PREFIX = 4;
const MIN_PACKED_PATHS = 16;
const TYPE_WITH_DIGIT = /\.[a-z]+\d[a-z]*(?:\.gz)?$/i;
// After this text, a number may be negative, or the end of a date, a range or a decimal.
const NUMBER_STARTS_EARLIER = new RegExp(
  `(?<!\\d)(?:19|20)\\d\\d(?:[^/]*|[\\d/]*|/.*=)$|(?:^|[._/])-$|(?<![\\da-z])(?:\\d+|${MONTH_NAME})[-_. ]?$|(?<!\\d)0\\.$`,
  'i',
);

/** Collects the paths of a list as they come. */
export class Listing {
  private readonly paths: Path[] = [];
  /** By the text before the first digit of the name. Names that need more families are kept as strings. */
  private readonly prefixes = new Map<Path, { families: Family[]; isMixed: boolean }>();

  /** Returns the family that took the path, if one did. */
  add(given: Path): Family | undefined {
    const { dir, name } = splitPath(given);
    const path = given.slice(0, dir.length + name.length);
    if (isAppleDouble({ name })) return undefined;
    let digitAt = dir.length;
    while (digitAt < path.length && !isDigit(path.charCodeAt(digitAt))) digitAt++;
    if (digitAt === path.length) return void this.paths.push(path);
    const prefix = getOrAdd(this.prefixes, path.slice(0, digitAt), () => ({ families: [], isMixed: false }));
    if (prefix.isMixed) return void this.paths.push(path);
    const known = prefix.families.find((family) => family.take(path));
    if (known) return known;
    const { head = '', tail = '' } = lastNumber(path, path.replace(TYPE_WITH_DIGIT, '').length) ?? {};
    const family = new Family(head, tail);
    const isNew = head.length >= digitAt && prefix.families.every((one) => one.head !== head || one.tail !== tail);
    prefix.isMixed = !(isNew && prefix.families.length < MAX_FAMILIES_PER_PREFIX && family.take(path));
    if (prefix.isMixed) return void this.paths.push(path);
    prefix.families.push(family);
    return family;
  }

  /** Ends the list. All that follows works on the sorted list, so that the order of the paths cannot change the answer. */
  sort(disk: Disk): SortedList {
    const { paths } = this;
    const packed = new Map<Path, Family>();
    const spellings = shortestSpellings([this.prefixes.keys(), paths], disk);
    for (const { families, isMixed } of this.prefixes.values()) {
      for (const family of families) {
        const { values } = family;
        const lowest = family.pathOf(values[0]!);
        if (!isMixed && spellings.size === 0 && canStayPacked(family, lowest)) packed.set(lowest, family);
        else checkMemorySoFar(paths.length + values.length, values.length * lowest.length, 'planned');
        for (const value of packed.has(lowest) ? [values[0]!] : values) paths.push(family.pathOf(value));
      }
    }
    const respell = ({ dir, name }: { dir: Path; name: Path }): Path => (spellings.get(dir) ?? dir) + name;
    // V8 sorts copies three times as fast as slices of the list, and then reads them fastest as slices of one text.
    const sorted = structuredClone(spellings.size > 0 ? paths.map(splitPath).map(respell) : paths).sort();
    paths.length = 0;
    return new SortedList(sorted.length > 0 ? sorted.join('\0').split('\0') : [], packed);
  }
}

/** The list in sorted order, with each path once. */
export class SortedList {
  /** Unfinished files come last, under the names that they were to have. */
  readonly names: ListedName[] = [];
  readonly folderSizes = new Map<Path, number>();
  private readonly finishedCount: number;
  private readonly familiesByHead: Map<Path, Family[]>;

  constructor(paths: readonly Path[], packed: ReadonlyMap<Path, Family>) {
    const unfinished = new Set<Path>();
    paths.forEach((path, index) => {
      if (finishedPath(path) !== path) return void unfinished.add(finishedPath(path));
      if (path === paths[index - 1]) return;
      const [dir, family] = [path.slice(0, nameStart(path)), packed.get(path)];
      this.names.push(listedName(path, 0, false, family));
      this.folderSizes.set(dir, (this.folderSizes.get(dir) ?? 0) + (family?.values.length ?? 1));
    });
    this.finishedCount = this.names.length;
    this.familiesByHead = groupBy(packed.values(), ({ head }) => head);
    for (const path of unfinished) if (!this.has(path)) this.names.push(listedName(path, 0, true));
  }

  /** Whether the path is listed, compressed or not. */
  has(path: Path): boolean {
    const plain = withoutCompression(path);
    if (this.someFrom(plain, (listed) => listed === plain)) return true;
    return [...plain.matchAll(/\d+/g)].some(({ 0: digits, index }) =>
      this.familiesByHead.get(plain.slice(0, index))?.some((family) => {
        const value = family.values[firstIndex(family.values.length, (at) => family.values[at]! >= Number(digits))];
        return value !== undefined && withoutCompression(family.pathOf(value)) === plain;
      }),
    );
  }

  /** Whether a listed path fits a pattern with `*`. A `*` after a digit does not stand for more digits. */
  hasMatch(pattern: Path): boolean {
    const parts = withoutCompression(pattern).split('*');
    const source = parts.map((part) => literalPattern(part) + (/\d$/.test(part) ? '(?!\\d)' : '')).join('.*');
    return this.someFrom(parts[0]!, (listed) => new RegExp(`^${source}$`, 's').test(listed));
  }

  private someFrom(prefix: Path, fits: (path: Path) => boolean): boolean {
    const { names, finishedCount } = this;
    let at = firstIndex(finishedCount, (index) => names[index]!.path >= prefix);
    for (; at < finishedCount && names[at]!.path.startsWith(prefix); at++)
      if (fits(withoutCompression(names[at]!.path))) return true;
    return false;
  }
}

/** Whether the family's number is a plain counter, whatever other names the list has. */
function canStayPacked({ head, values }: Family, lowest: Path): boolean {
  if (values.length < MIN_PACKED_PATHS || NUMBER_STARTS_EARLIER.test(head)) return false;
  return finishedPath(lowest) === lowest && isDigit(listedName(lowest, 0).text.charCodeAt(head.length));
}

/** Where one folder is spelled in several ways, as `d/` and `./d/`, maps the others to the shortest. */
function shortestSpellings(lists: readonly Iterable<Path>[], disk: Disk): Map<Path, Path> {
  const dirs = new Set<Path>();
  for (const paths of lists) for (const path of paths) dirs.add(path.slice(0, nameStart(path)));
  const shortestFirst = [...dirs].sort().sort((one, other) => one.length - other.length);
  const folders = [...groupBy(shortestFirst, (dir) => disk.folderAt(dir)).values()];
  return new Map(folders.flatMap(([shortest, ...others]) => others.map((other) => [other, shortest!] as const)));
}

/** Binary search for the first index that has reached some value. */
function firstIndex(length: number, hasReached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (hasReached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
