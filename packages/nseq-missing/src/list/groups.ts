import { splitPath, type Disk, type Path } from '@npaths/core/internal/paths';
import { getOrAdd } from '@npaths/core/internal/system';
import type { Families, Family } from './families.js';
import { cursorAt, nextStart } from '../detect/names/cursor.js';
import { sequencesOf } from '../detect/names/outer.js';
import { readNames } from '../detect/names/read.js';
import type { Sequence } from '../sequence/sequence.js';
import type { Settings } from '../settings.js';

/** Names of one folder that have the same extension, and the same text before their first number. */
export interface Group {
  readonly dir: Path;
  /** The text before the first number, or the whole name if it has none. */
  readonly start: Path;
  readonly extension: string;
  readonly isNumbered: boolean;
  readonly families: Family[];
  readonly others: Path[];
}

/** What was found in a group, or in several. */
export interface Result {
  readonly groups: readonly Group[];
  readonly sequences: Sequence[];
  readonly left: Path[];
}

export function groupNames(
  families: readonly Family[],
  others: Families['others'],
  disk: Disk,
  settings: Settings,
): Group[] {
  const groups = new Map<string, Group>();
  const groupOf = (path: Path): Group => {
    const { dir, name } = splitPath(path);
    const { text } = cursorAt(name);
    const at = nextStart(text, 0, settings);
    const [start, extension] = [at < 0 ? name : name.slice(0, at), name.slice(text.length).toLowerCase()];
    const key = `${disk.folderAt(dir).path}\0${extension}\0${start}\0${at < 0}`;
    return getOrAdd(groups, key, () => ({ dir, start, extension, isNumbered: at >= 0, families: [], others: [] }));
  };
  for (const family of families) {
    // The members of a family start alike, unless a hash or a given layout takes in their number.
    const first = family.pathAt(0);
    if (settings.layout || cursorAt(first).text[family.prefix.length] === '#')
      for (const path of family.paths()) groupOf(path).others.push(path);
    else groupOf(first).families.push(family);
  }
  for (const path of others) groupOf(path).others.push(path);
  return [...groups.values()];
}

export function readGroup(group: Group, settings: Settings): Result {
  const { families, others } = group;
  const plain = families.length === 1 && others.length === 0 ? families[0]!.asPlainSequence(settings) : undefined;
  if (plain) return { groups: [group], sequences: [plain], left: [] };
  const paths = pathsOf(group);
  if (paths.length === 1) return { groups: [group], sequences: [], left: paths };
  const { runs, left } = readNames(
    paths.map((path) => cursorAt(path)),
    settings,
  );
  return { groups: [group], sequences: sequencesOf(runs), left: left.map(({ path }) => path) };
}

/** Each name once, in one spelling of its folder. */
export function pathsOf({ dir, families, others }: Group): Path[] {
  const paths = [...families.flatMap((family) => family.paths()), ...others];
  return paths.length === 1 ? paths : [...new Set(paths.map((path) => dir + splitPath(path).name))];
}
