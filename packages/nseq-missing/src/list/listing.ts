import { checkMemorySoFar } from '@npaths/kit/cli';
import { isDigit, lastNumber } from '@npaths/kit/numbers';
import { isAppleDouble, nameStart, splitPath, type Disk, type Folder, type Path } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import type { Cursor } from '../sequence/counter.js';
import type { Settings } from '../settings.js';
import { cursorAt, nextStart } from './cursor.js';
import { Family } from './family.js';

/** Names of one folder that have the same extension, and the same text before their first number. */
export interface Group {
  readonly dir: Path;
  /** The text before the first number, or the whole name if it has none. */
  readonly start: Path;
  readonly extension: string;
  readonly isNumbered: boolean;
  /** The names that differ from the first only in their last number. */
  readonly family?: Family;
  readonly others: Cursor[];
}

/** Sorts the paths of a list into groups as they come. A folder keeps the spelling that came first. */
export class Listing {
  readonly groups: Group[] = [];
  /** The paths that have no number, not even in a folder. */
  readonly unnumbered: Path[] = [];
  /** The `._` files that macOS puts beside others. They are no members. */
  readonly metadata: Path[] = [];
  private readonly folders = new Map<Folder, { dir: Path; isNumbered: boolean; groups: Map<string, Group> }>();
  /** The family that last took a path, by the text before the name's first digit. It spares reading most names. */
  private readonly recent = new Map<Path, Family>();

  constructor(
    readonly disk: Disk,
    readonly settings: Settings,
  ) {}

  /** Returns the family that took the path, if one did. */
  add(given: Path): Family | undefined {
    let digitAt = nameStart(given);
    while (digitAt < given.length && !isDigit(given.charCodeAt(digitAt))) digitAt++;
    const recent = this.recent.get(given.slice(0, digitAt));
    if (recent?.take(given)) return recent;
    const { dir: spelling, name } = splitPath(given);
    if (isAppleDouble({ name })) return void this.metadata.push(given);
    const folder = getOrAdd(this.folders, this.disk.folderAt(spelling), () => {
      const isNumbered = nextStart(cursorAt(`${spelling}x`).text, 0, this.settings) >= 0;
      return { dir: spelling, isNumbered, groups: new Map<string, Group>() };
    });
    const { dir } = folder;
    const path = dir === spelling && !given.endsWith('/') ? given : dir + name;
    const cursor = cursorAt(path, dir.length);
    const at = nextStart(cursor.text, dir.length, this.settings);
    const isNumbered = at >= 0;
    if (!isNumbered && !folder.isNumbered) return void this.unnumbered.push(path);

    const start = isNumbered ? path.slice(dir.length, at) : name;
    const extension = path.slice(cursor.text.length).toLowerCase();
    const group = getOrAdd(folder.groups, `${start}/${isNumbered ? extension : '/'}`, () => {
      const number = isNumbered && !this.settings.layout ? lastNumber(cursor.text, cursor.text.length) : undefined;
      const end = number ? cursor.text.length - number.tail.length : 0;
      const family = number && end > at ? new Family(path.slice(0, number.head.length), path.slice(end)) : undefined;
      const made: Group = { dir, start, extension, isNumbered, family, others: [] };
      this.groups.push(made);
      return made;
    });
    if (!group.family?.take(path))
      return void group.others.push({ path, text: cursor.text, start: dir.length + start.length });
    if (group.family.values.length > 1) this.recent.set(given.slice(0, digitAt), group.family);
    return group.family;
  }

  paths(): Path[] {
    return [...this.unnumbered, ...this.groups.flatMap((group) => cursorsOf(group).map(({ path }) => path))];
  }
}

/** The names of a group, each at its first number. */
export function cursorsOf({ dir, start, family, others }: Group): Cursor[] {
  if (family === undefined) return others;
  const length = family.values.length + others.length;
  checkMemorySoFar(length, length * family.pathOf(0).length, 'planned');
  return family.values.map((value) => cursorAt(family.pathOf(value), dir.length + start.length)).concat(others);
}

export function withoutRepeats(cursors: readonly Cursor[]): Cursor[] {
  const seen = new Set<Path>();
  return cursors.filter(({ path }) => seen.size < seen.add(path).size);
}
